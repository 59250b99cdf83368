#pragma once

#include <cstdint>

#include "pca/sample.hpp"

// Classical rules to compare the automaton with. Each starts from the empty set and ends at a
// maximal one. A step gives every vertex one update, as the automaton's does, so that steps can
// be compared. The tallies are the same for any ranks, threads and interruptions.
// Weights decide which sets are best. Of the moves, only those of Glauber dynamics depend on them.
namespace misca::pca {

/// Visits the vertices in a uniformly random order and activates each that is free: one step.
Tally sample_greedy(const problem::Problem& problem, const Runs& runs,
                    const hpc::Context& context = {});

/// In each step every free vertex draws a new random number, and activates if no free neighbour's
/// is smaller.
Tally sample_luby(const problem::Problem& problem, const Runs& runs,
                  const hpc::Context& context = {});

/// The heat bath of the hard-core gas, whose stationary weight of a set is fugacity^w̃(set).
struct Glauber {
  double fugacity = 1;
  std::uint64_t min_steps = 0;  ///< It has no absorbing state, so it may be told to go on.
};

/// The λ with Σᵢ λ^(−w̃ᵢ) = 1, which leaves about one vacancy at a time. It is N without weights.
double default_fugacity(const problem::Problem& problem);

/// An update picks a uniformly random vertex, and if that has no active neighbour, makes it active
/// with probability 1/(1 + fugacity^−w̃) and inactive otherwise. A step is N updates. The run
/// ends at the first maximal set from `min_steps` on, and a step that was begun counts.
Tally sample_glauber(const problem::Problem& problem, const Glauber& rule, const Runs& runs,
                     const hpc::Context& context = {});

}  // namespace misca::pca
