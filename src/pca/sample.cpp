#include "pca/sample.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "pca/sampler/block.hpp"
#include "pca/sampler/patterned_coins.hpp"
#include "pca/sampler/pooled_coins.hpp"

namespace misca::pca {
namespace {

/// A block leaves half a pool unused for each weight, which must be little beside what it uses.
bool pools_pay(const problem::Problem& problem, std::uint64_t block_runs) {
  const std::size_t pools = PooledCoins::levels_of(problem).size();
  return pools <= PooledCoins::most_pools && 3000 * pools <= problem.size() * block_runs;
}

Tally sample_in_blocks(const problem::Problem& problem, std::span<const Schedule> schedules,
                       const Runs& runs, std::uint64_t block_runs, std::string_view advice,
                       const hpc::Context& context) {
  const std::uint64_t blocks = (runs.count + block_runs - 1) / block_runs;
  const int busy_threads = static_cast<int>(std::min<std::uint64_t>(context.threads, blocks));
  const double for_weights = problem.weighted() ? (8 + 16.0 * busy_threads) * problem.size() : 0;
  const double bytes =
      sampler_bytes(problem.size(), problem.graph().edge_count(), runs.count, busy_threads);
  context.require_memory(bytes + for_weights, "sampling", "Fewer threads or fewer runs need less.");

  const Layout layout(problem, words_for(runs.count), schedules[0].p[0]);
  std::vector<std::vector<Coin>> coins;
  for (const Schedule& schedule : schedules)
    coins.emplace_back(schedule.p.begin(), schedule.p.end());
  std::vector<std::optional<Lattice>> lattices(context.threads);
  std::vector<std::unique_ptr<SiteCoins>> site_coins(context.threads);
  const bool constant = schedules.size() == 1 && schedules[0].p.size() == 1;
  const bool pooled =
      problem.weighted() && constant && pools_pay(problem, std::min(block_runs, runs.count));
  const auto add_block = [&](std::uint64_t index, Tally& tally, int thread) {
    std::optional<Lattice>& lattice = lattices[thread];
    if (pooled && !lattice) {
      site_coins[thread] = std::make_unique<PooledCoins>(layout);
    } else if (problem.weighted() && !lattice) {
      site_coins[thread] = std::make_unique<PatternedCoins>(layout);
    }
    const std::size_t turn = index % schedules.size();
    const Block block{
        .seed = runs.seed,
        .index = index,
        .runs = std::min(block_runs, runs.count - index * block_runs),
        .max_steps = runs.max_steps,
        .coins = coins[turn],
        .rounds_per_coin = (schedules[turn].steps_each + round_steps - 1) / round_steps,
        .site_coins = site_coins[thread].get()};
    BlockProgress progress{context, static_cast<double>(index) / static_cast<double>(blocks),
                           advice};
    run_block(block, lattice ? *lattice : lattice.emplace(layout), progress, tally);
  };
  return tally_blocks(problem, blocks, context, add_block);
}

}  // namespace

Tally sample(const problem::Problem& problem, double p, const Runs& runs,
             const hpc::Context& context) {
  const Schedule constant{.p = {p}};
  const std::string advice =
      fmt::format("runs are quick near p = {:.2g}", quick_p(problem.graph()));
  return sample_in_blocks(problem, {&constant, 1}, runs, runs_per_block(problem.size()), advice,
                          context);
}

Tally sample(const problem::Problem& problem, std::span<const Schedule> schedules, const Runs& runs,
             const hpc::Context& context) {
  return sample_in_blocks(problem, schedules, runs, most_lanes, {}, context);
}

// Lanes that are refilled never idle, but then no site is ever frozen in all of them. The first
// matters more on a small graph, the second on a large one.
std::uint64_t runs_per_block(Vertex n) { return n <= 64 ? 16 * most_lanes : most_lanes; }

double sampler_bytes(Vertex n, double edges, std::uint64_t runs, int threads) {
  const double sweep = 8 * (n + edges);
  const double sets = 12.0 * n;
  const double configurations = 16.0 * n * static_cast<double>(words_for(runs));
  return (threads + 1) * (sweep + sets) + threads * configurations;
}

double step_seconds(Vertex n, double edges) { return 0.4e-9 * (16.0 * n + 2 * edges); }

double rough_steps(Vertex n, double edges, double p) {
  const double degree = n > 0 ? 2 * edges / n : 0;
  return 8 / p * std::pow(1 - p, -degree / 2.5);
}

double quick_p(const Graph& graph) {
  double degrees = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbours(v))
      degrees += std::min(graph.degree(u), graph.degree(v));
  }
  return 1 / (1 + degrees / std::max(1.0, 2.0 * graph.edge_count()));
}

std::uint64_t default_max_steps(Vertex n, double edges) {
  std::uint64_t steps = 10'000'000;
  while (steps > 10'000 && static_cast<double>(steps) * step_seconds(n, edges) > 2.4) steps /= 10;
  return steps;
}

}  // namespace misca::pca
