#include "problem/heuristic/pace.hpp"

#include <algorithm>

namespace misca::problem {
namespace {

constexpr double usual_seconds = 3;
constexpr double most_sweeps_per_vertex = 4000;  // Which is plenty on a small graph.
constexpr double fewest_sweeps = 1024;
constexpr double ample_sweeps_per_walker = 2000;

}  // namespace

double sweep_seconds(Vertex n, double edges) {
  const double cache_misses = std::clamp(n / 250'000.0, 1.0, 4.0);
  return 2e-9 * cache_misses * (32 + n + edges / 100);
}

double total_sweeps(Vertex n, double edges, const SearchBudget& budget) {
  if (budget.seconds) return *budget.seconds / sweep_seconds(n, edges);
  const double usual =
      std::min(usual_seconds / sweep_seconds(n, edges), most_sweeps_per_vertex * n);
  return budget.effort * std::max(usual, fewest_sweeps);
}

std::uint64_t walker_count(const Graph& graph, const SearchBudget& budget, std::uint64_t cores) {
  const double affordable =
      total_sweeps(graph.size(), graph.edge_count(), budget) / ample_sweeps_per_walker;
  if (!budget.seconds) return affordable < usual_walkers ? usual_walkers / 2 : usual_walkers;
  const std::uint64_t on_each_core = (usual_walkers + cores - 1) / cores;
  return cores * static_cast<std::uint64_t>(std::clamp<double>(affordable, 1, on_each_core));
}

double round_sweeps(const Graph& graph, std::uint64_t round) {
  const double most = 60 / sweep_seconds(graph.size(), graph.edge_count());
  double sweeps = 128;
  for (; round > 0 && sweeps < most; --round) sweeps *= 1.4;
  return sweeps;
}

}  // namespace misca::problem
