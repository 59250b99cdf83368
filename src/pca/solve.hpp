#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "pca/sample.hpp"

namespace misca::pca {

/// How hard to try.
struct Effort {
  std::uint64_t runs = 0;
  std::uint64_t stage_steps = 0;  ///< Of the slowest schedule.
};

/// An effort of a few seconds on one core, or on a huge graph 64 runs with stages of 32 steps.
Effort default_effort(Vertex n, double edges);

/// A rough time on one core.
double solve_seconds(Vertex n, double edges, const Effort& effort);

/// Makes runs under cooling schedules, each to its end, and verifies the best set. Slow cooling
/// does best on most graphs, but never finds a maximum set that shuns the low degrees. So each
/// block of 512 runs cools four times as fast as the one before, and after stages of 8 steps
/// comes the slowest again. The tally is the same for any ranks and threads. Only with very uneven
/// weights are runs censored. Throws TooLarge.
Tally solve(const problem::Problem& problem, const Effort& effort, std::uint64_t seed,
            const hpc::Context& context = {});

}  // namespace misca::pca
