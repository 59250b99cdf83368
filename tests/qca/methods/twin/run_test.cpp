#include "qca/methods/twin/run.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <numbers>
#include <thread>

#include "graph/named.hpp"
#include "qca/methods/twin/brute_force.hpp"

namespace misca::qca::twin {
namespace {

/// Pearson's χ² of sampled sets against their exact distribution, summed over cases.
struct Misfit {
  double chi_square = 0;
  double freedom = 0;

  void add(const brute_force::Distribution& exact, std::map<std::uint32_t, double> seen, int runs) {
    double rest = 0;
    double rest_seen = runs;
    for (const auto& [set, probability] : exact) {
      const double expected = probability * runs;
      if (expected < 10) {
        rest += expected;
        continue;
      }
      chi_square += std::pow(seen[set] - expected, 2) / expected;
      rest_seen -= seen[set];
      ++freedom;
    }
    EXPECT_EQ(seen.size(),
              std::ranges::count_if(seen, [&](auto& set) { return exact.contains(set.first); }));
    chi_square += std::pow(rest_seen - rest, 2) / std::max(rest, 1.0);
    freedom -= rest > 1 ? 0 : 1;
  }

  double standard_errors() const { return (chi_square - freedom) / std::sqrt(2 * freedom); }
};

class TwinStepping : public testing::TestWithParam<Stepping> {
 protected:
  void compare(const Graph& graph, const std::vector<double>& angles,
               const std::vector<Vertex>& start, std::uint64_t cycles) {
    auto exact = brute_force::relaxed(graph, {{brute_force::mask_of(start), 1}});
    for (std::uint64_t cycle = 0; cycle < cycles; ++cycle) {
      exact = brute_force::after_cycle(graph, angles, exact);
    }
    const problem::Problem problem(graph);
    const Coins coins(problem, angles);
    const hpc::Context context;
    twin::Run run(coins, GetParam());
    constexpr int runs = 20'000;
    std::map<std::uint32_t, double> seen;
    for (int i = 0; i < runs; ++i) {
      run.restart(start, {1, ++streams_});
      while (run.advance(cycles, context)) continue;
      ++seen[brute_force::mask_of(run.set())];
    }
    misfit.add(exact, seen, runs);
  }

  Misfit misfit;

 private:
  std::uint64_t streams_ = 0;
};

// From the one maximum set of a chain or a star, only removals side by side lead away.
TEST_P(TwinStepping, KeepsThePairsAndClustersThatShrinkASet) {
  compare(graph::named_graph("chain:9")->graph, std::vector(9, 0.3), {0, 2, 4, 6, 8}, 10);
  compare(graph::named_graph("chain:9")->graph, std::vector(9, 0.7), {0, 2, 4, 6, 8}, 1);
  compare(Graph(4, std::vector<Edge>{{0, 1}, {0, 2}, {0, 3}}), std::vector(4, 0.7), {1, 2, 3}, 3);
  compare(graph::named_graph("kings:3x3")->graph, std::vector(9, 0.6), {0, 2, 6, 8}, 2);
  EXPECT_LT(misfit.standard_errors(), 3.5);
}

TEST_P(TwinStepping, SamplesTheExactChainAtAnyAngles) {
  hpc::RandomStream random(2, 0);
  for (const double theta : {0.1, 0.25, 0.4, 0.5, 0.6, 0.9, std::numbers::pi / 2}) {
    for (const bool equal : {true, false}) {
      const auto size = static_cast<Vertex>(6 + random.below(4));
      std::vector<Edge> edges(size + random.below(size));
      for (Edge& edge : edges) edge = {random.below(size), random.below(size)};
      std::vector angles(size, theta);
      for (double& angle : angles) angle = equal ? theta : std::pow(theta, 0.5 + random.uniform());
      compare(Graph(size, edges), angles, {0}, theta < 0.3 ? 30 : 3);
    }
  }
  EXPECT_LT(misfit.standard_errors(), 3.5);
}

// On a triangle the set forgets its start at the rate sin²θ.
TEST_P(TwinStepping, WaitsRightlyAtTinyAngles) {
  const problem::Problem triangle(Graph(3, std::vector<Edge>{{0, 1}, {1, 2}, {0, 2}}));
  const hpc::Context context;
  for (const double theta : {0.0, 1e-7, 1e-4}) {
    const std::uint64_t cycles =
        theta > 0 ? std::llround(1 / (theta * theta)) : 100'000'000'000'000;
    const Coins coins(triangle, std::vector(3, theta));
    twin::Run run(coins, GetParam());
    double stays = 0;
    for (std::uint64_t i = 0; i < 5000; ++i) {
      run.restart(std::vector<Vertex>{0}, {3, i});
      EXPECT_FALSE(run.advance(cycles, context));
      stays += run.set()[0] == 0;
    }
    EXPECT_NEAR(stays / 5000, theta > 0 ? (1 + 2 / std::numbers::e) / 3 : 1, theta > 0 ? 0.025 : 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, TwinStepping,
                         testing::Values(Stepping::cheapest, Stepping::removals,
                                         Stepping::changes));

TEST(TwinRun, ObeysAStopWhileItsSizeNeverChanges) {
  const problem::Problem edge(Graph(2, std::vector<Edge>{{0, 1}}));
  const Coins coins(edge, std::vector(2, 0.5));
  twin::Run run(coins);
  run.restart({}, {1, 1});
  std::atomic<bool> stop = false;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    stop = true;
  });
  hpc::Context context;
  context.stop_flag = &stop;
  EXPECT_THROW(run.advance(1'000'000'000'000'000, context), hpc::Interrupted);
}

}  // namespace
}  // namespace misca::qca::twin
