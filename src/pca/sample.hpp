#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "pca/tally.hpp"
#include "problem/problem.hpp"

namespace misca::pca {

/// Which runs to make. With the graph and the rule, this fixes the outcome.
struct Runs {
  std::uint64_t count = 1000;
  std::uint64_t max_steps = 1'000'000;  ///< A run that needs more is censored.
  std::uint64_t seed = 1;
};

/// Activation probabilities that are used in turn, and then again from the first.
struct Schedule {
  std::vector<double> p;
  std::uint64_t steps_each = 8;  ///< Rounded up to a multiple of 8.
};

/// Runs the automaton from the empty set, with 0 ≤ p ≤ 1. A free vertex activates with probability
/// 1 − (1 − p)^w̃. The tally is the same for any ranks, threads, vector width and interruptions.
/// Throws TooLarge.
Tally sample(const problem::Problem& problem, double p, const Runs& runs,
             const hpc::Context& context = {});

/// The same with a p that changes. Blocks of runs take the schedules in turn.
Tally sample(const problem::Problem& problem, std::span<const Schedule> schedules, const Runs& runs,
             const hpc::Context& context = {});

/// The runs that one thread makes at a time at a constant p.
std::uint64_t runs_per_block(Vertex n);

/// The memory of one rank, beside the graph.
double sampler_bytes(Vertex n, double edges, std::uint64_t runs, int threads);

/// A rough time for one step of 512 runs on one core, while no site is frozen.
double step_seconds(Vertex n, double edges);

/// The order of magnitude of the steps of a run on a random graph.
double rough_steps(Vertex n, double edges, double p);

/// A p at which runs end soon: 1/(k + 1), which is the best on a clique of degree k. An edge is
/// settled by either end, so k is the mean over the edges of the smaller degree.
double quick_p(const Graph& graph);

/// A power of ten from 10⁴ to 10⁷: the most steps that 512 runs make in a few seconds.
std::uint64_t default_max_steps(Vertex n, double edges);

}  // namespace misca::pca
