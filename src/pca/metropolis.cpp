#include "pca/metropolis.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "hpc/random.hpp"
#include "pca/block_progress.hpp"
#include "pca/metropolis/sweep_kernel.hpp"

namespace misca::pca {
namespace {

/// A swap reads the neighbours of the partner, so that is the end of lower degree.
MetropolisMoves list_moves(const problem::Problem& problem) {
  using Swap = MetropolisMoves::Swap;
  const Graph& graph = problem.graph();
  MetropolisMoves moves{.sites = std::vector<MetropolisMoves::Site>(graph.size())};
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbours(v)) {
      if (std::pair(graph.degree(u), u) > std::pair(graph.degree(v), v)) continue;
      const double lead = problem.relative_weight(v) - problem.relative_weight(u);
      moves.swaps.push_back({0, u,
                             lead > 0   ? Swap::site
                             : lead < 0 ? Swap::partner
                                        : Swap::neither});
      ++moves.sites[v].swaps;
    }
  }
  return moves;
}

void set_temperature(const problem::Problem& problem, double beta, MetropolisMoves& moves) {
  const auto acceptance = [&](double loss) {
    return static_cast<std::uint64_t>(0x1p64 * std::min(std::exp(-beta * loss), 1 - 0x1p-53));
  };
  if (!problem.weighted()) {
    const std::uint64_t removal = acceptance(1);
    for (MetropolisMoves::Site& site : moves.sites) site.removal = removal;
    return;
  }
  auto swap = moves.swaps.begin();
  for (Vertex v = 0; v < problem.size(); ++v) {
    const double weight = problem.relative_weight(v);
    moves.sites[v].removal = acceptance(weight);
    for (const auto end = swap + moves.sites[v].swaps; swap != end; ++swap)
      swap->loss = acceptance(std::abs(weight - problem.relative_weight(swap->partner_vertex)));
  }
}

/// Makes each set maximal, and adds those of the first `runs` lanes to the tally.
void tally_lanes(const problem::Problem& problem, std::span<LaneSet> sets, std::size_t runs,
                 std::uint64_t sweeps, std::uint64_t block, Tally& tally) {
  std::array<Vertex, most_lanes> sizes{};
  std::array<double, most_lanes> weights{};
  for (Vertex v = 0; v < problem.size(); ++v) {
    sets[v].bits.fill(-1);
    for (const Vertex u : problem.graph().neighbours(v)) sets[v] = {sets[v] - sets[u]};
    sets[v].for_each([&](std::size_t lane) {
      ++sizes[lane];
      weights[lane] += problem.weight(v);
    });
  }
  if (problem.weighted()) tally.weights.add({weights.data(), runs});
  for (std::size_t lane = 0; lane < runs; ++lane) {
    tally.add_steps(sweeps);
    tally.sizes.add(sizes[lane]);
    tally.offer_best(problem.weighted() ? weights[lane] : sizes[lane], block, [&] {
      std::vector<Vertex> members;
      for (Vertex v = 0; v < problem.size(); ++v) {
        if (sets[v].contains(lane)) members.push_back(v);
      }
      return members;
    });
  }
}

}  // namespace

Tally sample_metropolis(const problem::Problem& problem, const Annealing& annealing,
                        std::uint64_t runs, std::uint64_t seed, const hpc::Context& context) {
  const Graph& graph = problem.graph();
  const std::uint64_t blocks = (runs + most_lanes - 1) / most_lanes;
  const int busy_threads = static_cast<int>(std::min<std::uint64_t>(context.threads, blocks));
  context.require_memory(metropolis_bytes(graph.size(), graph.edge_count(), busy_threads),
                         "annealing", "Try fewer threads.");
  const auto add_block = [&](std::uint64_t block, Tally& tally, int /*thread*/) {
    const auto random = std::make_unique<RandomRows>();
    random->generators.seed({seed, block});
    const std::size_t lanes = std::min<std::uint64_t>(most_lanes, runs - block * most_lanes);
    MetropolisMoves moves = list_moves(problem);
    std::vector<LaneSet> sets(graph.size());
    BlockProgress progress{context};
    for (std::uint64_t sweep = 0; sweep < annealing.sweeps; ++sweep) {
      set_temperature(problem, annealing.beta_at(sweep), moves);
      metropolis_sweep(graph, moves, *random, sets);
      progress.share_done = (block + 1.0 * sweep / annealing.sweeps) / blocks;
      progress.advance(16 * (1 + graph.size() + graph.edge_count()), sweep, lanes);
    }
    tally_lanes(problem, sets, lanes, annealing.sweeps, block, tally);
  };
  return tally_blocks(problem, blocks, context, add_block);
}

double metropolis_bytes(Vertex n, double edges, int threads) {
  return threads * (90.0 * n + 32 * edges);
}

double metropolis_sweep_seconds(Vertex n, double edges) { return 2e-8 * n + 1e-8 * edges; }

}  // namespace misca::pca
