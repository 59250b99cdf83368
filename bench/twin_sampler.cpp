// Times the sampled classical twin, or a plain event loop, in processor seconds. One line of CSV
// comes out.
//
//     twin_sampler twin|plain GRAPH THETA CYCLES RUNS
#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <ctime>
#include <iostream>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "graph/named.hpp"
#include "qca/methods/twin/quick_random.hpp"
#include "qca/methods/twin/sampler.hpp"

namespace {

using namespace misca;

/// Skips only the cycles without a removal. It has the random numbers of the twin, but knows no
/// weights, and keeps neither a curve nor a best set.
class PlainLoop {
 public:
  PlainLoop(const Graph& graph, double theta)
      : graph_(graph),
        coins_per_hit_(-1 / std::log1p(-std::pow(std::sin(theta), 2))),
        occupied_(graph.size()),
        free_(graph.size() + 1),
        emptied_(graph.size()) {}

  /// The size of the set after these cycles.
  [[gnu::flatten]] Vertex run(std::uint64_t cycles, hpc::RandomStream seed) {
    random_ = qca::twin::QuickRandom(seed);
    blockers_.assign(graph_.size(), 0);
    std::iota(free_.begin(), free_.end(), 0);
    Vertex size = refill(0, graph_.size());
    std::uint64_t hit = misses();
    for (std::uint64_t cycle = 0; (cycle += hit / size + 1) <= cycles;) {
      Vertex hits = 0;
      for (hit %= size; hit < size; hit += 1 + misses())
        emptied_[hits++] = static_cast<Vertex>(hit);
      hit -= size;
      Vertex free = 0;
      while (hits > 0) {
        const Vertex v = std::exchange(occupied_[emptied_[hits - 1]], occupied_[size - 1]);
        --hits;
        --size;
        blockers_[v] = 0;
        free_[free++] = v;
        for (const Vertex u : graph_.neighbours(v)) {
          free_[free] = u;
          free += --blockers_[u] == 0;
        }
      }
      size = refill(size, free);
    }
    return size;
  }

 private:
  std::uint64_t misses() {
    return static_cast<std::int64_t>(random_.exponential() * coins_per_hit_);
  }

  Vertex refill(Vertex size, Vertex free) {
    for (; free > 0; --free) {
      const Vertex v = std::exchange(free_[free > 1 ? random_.below(free) : 0], free_[free - 1]);
      if (blockers_[v] > 0) continue;
      blockers_[v] = 1;
      occupied_[size++] = v;
      for (const Vertex u : graph_.neighbours(v)) ++blockers_[u];
    }
    return size;
  }

  const Graph& graph_;
  double coins_per_hit_;
  qca::twin::QuickRandom random_;
  std::vector<Vertex> blockers_;  ///< The occupied among a vertex and its neighbours.
  std::vector<Vertex> occupied_;
  std::vector<Vertex> free_;
  std::vector<Vertex> emptied_;  ///< Places in occupied_, increasing.
};

hpc::Estimate plain_mean_size(const Graph& graph, const qca::twin::Batch& batch) {
  PlainLoop loop(graph, batch.theta);
  hpc::SampleSums sizes;
  for (std::uint64_t run = 0; run < batch.runs; ++run) {
    sizes.add(loop.run(batch.horizon, {batch.seed, run}));
  }
  return sizes.mean(static_cast<double>(batch.runs));
}

hpc::Estimate twin_mean_size(const Graph& graph, const qca::twin::Batch& batch) {
  const problem::Problem problem(graph);
  const qca::Protocol protocol;
  const std::optional optimum = problem::Optimum{problem.weight_of(problem.search().best_set)};
  const hpc::Context context;
  const qca::twin::Sampler sampler(problem, protocol, optimum, context);
  const qca::twin::Sample sample = sampler.sample(batch);
  sampler.best_set(sample);
  return sample.curve.back().means[0];
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto instance = graph::named_graph(words.size() == 5 ? words[1] : "");
  if (!instance)
    throw std::invalid_argument("usage: twin_sampler twin|plain GRAPH THETA CYCLES RUNS");
  const qca::twin::Batch batch{std::stod(words[2]), 1, std::stoull(words[4]),
                               std::stoull(words[3])};
  const std::clock_t start = std::clock();
  const auto [size, error] =
      (words[0] == "plain" ? plain_mean_size : twin_mean_size)(instance->graph, batch);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("seconds_per_run,size,size_err\n{},{},{}\n", seconds / batch.runs, size, error);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
