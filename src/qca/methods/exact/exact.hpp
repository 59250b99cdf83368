#pragma once

#include <cstdint>

#include "qca/curve/cycle_model.hpp"
#include "qca/methods/method.hpp"

namespace misca::qca {

inline constexpr std::uint64_t most_stepped_cycles = 10'000'000;

/// Runs the automaton at t = ∞ on the maximal sets of each component, at the protocol's angle. With
/// max_cycles or a shrinking angle it computes each cycle in turn, and gives no peak or limit.
/// Collective. Throws TooLarge before it allocates too much.
Outcome run_exact(const Problem& problem, const Protocol& protocol, const Question& question,
                  const hpc::Context& context = {}, const ModelAccuracy& accuracy = {});

/// That, with the search for the best angle, and the measured limit if the target is missed.
Method exact_method();
Method exact_twin_method();

}  // namespace misca::qca
