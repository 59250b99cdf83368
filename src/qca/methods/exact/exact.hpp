#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "qca/methods/exact/cycle_model.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

inline constexpr std::uint64_t most_stepped_cycles = 10'000'000;

/// Throws InputError, with the reason, unless the exact cycle covers this protocol: t = ∞, no
/// noise, an independent start, and a number of cycles if the angle shrinks.
void check_exact(const Graph& graph, const Protocol& protocol, const Question& question);

/// Runs the automaton on the maximal sets of each component. PETSc must be running. Collective.
/// Throws TooLarge before it allocates too much.
Outcome run_exact(const Graph& graph, const Protocol& protocol, const Question& question,
                  const hpc::Context& context = {}, const ModelAccuracy& accuracy = {});

/// The same without a model, so without a peak or a limit. It computes each cycle in turn, up to
/// question.cycles, or else to the target but not past `most_cycles`.
Outcome step_exact(const Graph& graph, const Protocol& protocol, const Question& question,
                   std::uint64_t most_cycles, const hpc::Context& context = {});

struct ExactCost {
  double seconds = 0;  ///< On one core.
  double bytes = 0;    ///< On one rank alone.
  double ranks = 1;    ///< The most that can share the work.
};

/// A rough forecast, which stops counting early on a large graph.
ExactCost exact_cost(const Graph& graph, const Protocol& protocol, const Question& question);

}  // namespace misca::qca
