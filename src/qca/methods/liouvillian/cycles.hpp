#pragma once

#include <filesystem>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "qca/methods/exact/exact.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// Throws InputError, with the reason, unless run_cycles can answer the question.
void check_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                  bool saves_state);

/// Runs the automaton on whole density matrices, for any protocol. PETSc must be running.
///
/// The cycles that are asked for are computed in turn, in constant memory. The peak, the limit and
/// a target that lies beyond them take a Krylov model, which is built if it is cheap or no number
/// of cycles is given. The state after the cycles goes to `state_file` (see state_file.hpp) unless
/// that is empty, in which case each component runs on its own. Throws TooLarge and Unconverged.
Outcome run_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                   const hpc::Context& context = {}, const std::filesystem::path& state_file = {});

ExactCost cost_of_cycles(const Graph& graph, const Protocol& protocol, const Question& question,
                         bool saves_state);

}  // namespace misca::qca::liouvillian
