#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "problem/problem.hpp"
#include "rydberg/settings.hpp"

namespace misca::rydberg {

/// The reach of ideal_curve: the independent sets of a component, and the work for all of them as
/// the Liouvillian's formula gives it. No clock is read, so a call always fills the same columns.
inline constexpr double max_ideal_sets = 3000;
inline constexpr double max_ideal_seconds = 30;

/// The ideal protocol's P_MIS after 0 … `cycles` cycles, or nothing beyond that reach or the
/// memory.
std::vector<double> ideal_curve(const problem::Problem& problem, const Settings& settings,
                                std::uint64_t cycles, const hpc::Context& context,
                                double most_seconds = max_ideal_seconds);

}  // namespace misca::rydberg
