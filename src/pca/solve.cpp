#include "pca/solve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "problem/heuristic/verify.hpp"

namespace misca::pca {
namespace {

constexpr double stage_degree_ratio = 1.1;

/// Whatever is left of the graph has a vertex of no higher degree. A neighbour counts as w̃, since
/// it stays inactive with probability (1 − p)^w̃.
double least_degree_bound(const problem::Problem& problem) {
  const Graph& graph = problem.graph();
  std::vector<double> degree(graph.size());
  double most = 1;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbours(v)) degree[v] += problem.relative_weight(u);
    for (const Vertex u : graph.neighbours(v)) {
      if (u < v) most = std::max(most, std::min(degree[u], degree[v]));
    }
  }
  return most;
}

/// Lowers p in stages of `stage_steps`, until even the densest part of the graph settles.
///
/// A free vertex with d free neighbours freezes when it alone activates, with probability
/// p·(1 − p)^d. The stages have (1 − p)^d = 4/stage_steps for rising d, so that vertices of low
/// degree go first and shut out few others; the longer the stages, the more strictly. In each pass
/// the free vertex of least degree meets a stage that suits it, so runs end on any graph.
Schedule cooling_schedule(double last_degree, std::uint64_t stage_steps) {
  Schedule schedule{.steps_each = stage_steps};
  const double all_stay_inactive =
      4 / std::max(8.0, static_cast<double>(stage_steps));  // (1 − p)^d
  for (double degree = 1; degree <= last_degree;) {
    // Rounded, so that the last bit of a mathematical library cannot change the runs.
    schedule.p.push_back(static_cast<float>(-std::expm1(std::log(all_stay_inactive) / degree)));
    degree *= stage_degree_ratio;
  }
  return schedule;
}

}  // namespace

Effort default_effort(Vertex n, double edges) {
  // On a large graph all runs end at nearly the same size, and only slower cooling raises it.
  const bool large = n >= 10'000;
  const double seconds = large ? 5 : 3;
  Effort effort{.runs = large ? 64U : 4 * 512U, .stage_steps = large ? 4096U : 512U};
  while (effort.stage_steps > 32 && solve_seconds(n, edges, effort) > seconds) {
    effort.stage_steps /= 2;
  }
  effort.runs = 1 << 16;
  while (effort.runs > 64 && solve_seconds(n, edges, effort) > seconds) effort.runs /= 2;
  return effort;
}

double solve_seconds(Vertex n, double edges, const Effort& effort) {
  const double degree = n > 0 ? 2 * edges / n : 0;
  const double stages = 1 + std::log(1 + degree) / std::log(stage_degree_ratio);
  const double blocks = static_cast<double>(effort.runs) / 512;
  const double slow_blocks = std::max(blocks / 3, std::min(0.25 + 0.75 * blocks, 1.0));
  return slow_blocks * stages * static_cast<double>(effort.stage_steps) * step_seconds(n, edges);
}

Tally solve(const problem::Problem& problem, const Effort& effort, std::uint64_t seed,
            const hpc::Context& context) {
  const double last_degree = 2 * least_degree_bound(problem);
  std::vector<Schedule> schedules{cooling_schedule(last_degree, effort.stage_steps)};
  while (schedules.back().steps_each > 8) {
    schedules.push_back(cooling_schedule(last_degree, schedules.back().steps_each / 4));
  }
  // No p makes a vertex of next to no weight activate soon.
  const std::uint64_t pass = schedules[0].p.size() * effort.stage_steps;
  const std::uint64_t max_steps =
      problem.weighted() ? 100'000 + 20 * pass : std::numeric_limits<std::uint64_t>::max();
  Tally tally = sample(problem, schedules, {effort.runs, max_steps, seed}, context);
  if (tally.absorbed() > 0) problem::require_maximal_independent(problem.graph(), tally.best_set);
  return tally;
}

}  // namespace misca::pca
