#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "misca/errors.hpp"
#include "pca/estimates.hpp"
#include "pca/exact.hpp"
#include "pca/graphs.hpp"
#include "pca/rivals.hpp"
#include "pca/sampler/patterned_coins.hpp"
#include "pca/sampler/pooled_coins.hpp"
#include "pca/sampler/tosses.hpp"

namespace misca::pca {
namespace {

/// The ones in each step of each site must be binomial: in their mean, and in their variance, which
/// lanes that were not independent would change.
void expect_binomial_tosses(SiteCoins& coins, const Layout& layout, double p, std::size_t width) {
  constexpr std::size_t steps = 4000;
  const std::size_t sites = layout.vertex_at.size();
  const Coin coin(p);
  Tosses tosses({11, width}, coin, &coins);
  tosses.prepare(layout.sweep, width, steps);
  std::vector<int> ones(steps * sites);
  for (std::size_t word = 0; word < ones.size() * width;) {
    for (const std::uint64_t bits : tosses.take(3 * width)) {
      ones[word++ / width] += std::popcount(bits);
    }
  }
  for (std::size_t site = 0; site < sites; ++site) {
    const double q = std::pow(1 - p, layout.problem.relative_weight(layout.vertex_at[site]));
    const double mean = 64.0 * width * (1 - q);
    const double variance = mean * q;
    double sum = 0;
    double squares = 0;
    for (std::size_t step = 0; step < steps; ++step) {
      const double excess = ones[step * sites + site] - mean;
      sum += excess;
      squares += excess * excess;
    }
    ASSERT_NEAR(sum, 0, 4.5 * std::sqrt(steps * variance) + 2) << q;
    ASSERT_NEAR(squares, steps * variance,
                5 * std::sqrt(steps * variance * (2 * variance + 1)) + 2);
  }
}

TEST(Weights, EachSiteTossesWithItsOwnProbability) {
  const problem::Problem many = with_weights(named("chain:150"), 0);
  const problem::Problem few = with_weights(named("chain:21"), 7);
  for (const std::size_t width : {1, 2, 4, 8}) {
    for (const double p : {0.01, 0.5, 0.9, 0.999}) {
      SCOPED_TRACE(testing::Message() << width << " words, p = " << p);
      const Layout of_many(many, 8, p);
      PatternedCoins patterned(of_many);
      expect_binomial_tosses(patterned, of_many, p, width);
      const Layout of_few(few, width, p);
      PooledCoins pooled(of_few);
      expect_binomial_tosses(pooled, of_few, p, width);
    }
  }
}

// Many runs at a time take their tosses from pools, and few from patterns.
TEST(Weights, SamplesAgreeWithTheExactChain) {
  for (std::uint64_t instance = 0; instance < 12; ++instance) {
    SCOPED_TRACE(instance);
    const problem::Problem problem =
        with_weights(random_graph("gnm", 11, 2.6, instance), instance % 2 == 0 ? 3 : 0);
    const double p = std::array{0.05, 0.5, 0.8}[instance % 3];
    const std::uint64_t at_a_time = instance < 6 ? 100'000 : 500;
    Tally tally;
    for (std::uint64_t seed = 0; seed < 100'000 / at_a_time; ++seed) {
      tally.merge(sample(problem, p, {.count = at_a_time, .seed = seed}));
    }
    const ExactResult exact = solve_exactly(problem, p);
    EXPECT_NEAR(problem.weight_of(tally.best_set), exact.mis_weight, 1e-14);
    expect_share(tally.runs_attaining(exact.mis_weight), 100'000, exact.p_mis);
    expect_mean(mean_weight(tally), exact.mean_weight);
    expect_mean(mean_size(tally), exact.mean_size);
    expect_mean(mean_steps(tally), exact.mean_steps);
  }
}

// An edge with the rest probabilities q and r ends at its first vertex with odds (1 − q)r : q(1 −
// r).
TEST(Weights, TheWeightsOfManyEdgesAddUp) {
  constexpr double p = 0.6;
  for (const auto& [edges, levels] : {std::pair(40U, 0U), {5000U, 0U}, {5000U, 5U}}) {
    const problem::Problem problem = with_weights(copies(named("chain:2"), edges), levels);
    double mean = 0;
    double variance = 0;
    for (Vertex v = 0; v < problem.size(); v += 2) {
      const double q = std::pow(1 - p, problem.relative_weight(v));
      const double r = std::pow(1 - p, problem.relative_weight(v + 1));
      const double first = (1 - q) * r / ((1 - q) * r + q * (1 - r));
      mean += first * problem.weight(v) + (1 - first) * problem.weight(v + 1);
      variance += first * (1 - first) * std::pow(problem.weight(v) - problem.weight(v + 1), 2);
    }
    const Mean sampled = mean_weight(sample(problem, p, {.count = 2000}));
    expect_mean(sampled, mean);
    EXPECT_NEAR(sampled.error.value() / std::sqrt(variance / 2000), 1, 4 / std::sqrt(2 * 2000));
  }
}

TEST(Weights, EqualOnesGiveTheUnweightedRuns) {
  const Graph graph = named("petersen");
  const problem::Problem equal(graph, std::vector(10, 0.1));
  const Tally plain = sample(graph, 0.7, {});
  const Tally tally = sample(equal, 0.7, {});
  EXPECT_TRUE(tally == plain);
  EXPECT_EQ(tally.runs_attaining(0.4), plain.sizes.count_of(4));
  EXPECT_EQ(mean_weight(tally).value, 0.1 * mean_size(plain).value.value());
  EXPECT_EQ(solve_exactly(equal, 0.7).probabilities, solve_exactly(graph, 0.7).probabilities);
}

TEST(Weights, TheirUnitDoesNotMatter) {
  const Tally plain = sample({named("chain:4"), {1, 4, 1, 3}}, 0.7, {});
  for (const double unit : {0x1p-1060, 0x1p1020}) {
    const Tally tally = sample({named("chain:4"), {unit, 4 * unit, unit, 3 * unit}}, 0.7, {});
    EXPECT_EQ(tally.runs_attaining(7 * unit), plain.runs_attaining(7));
    EXPECT_NEAR(mean_weight(tally).value.value() / unit, mean_weight(plain).value.value(), 1e-4);
  }
}

TEST(Weights, TotalsTieWithinABillionth) {
  for (const auto& [middle, ties] :
       {std::pair(0.3, true), {0.3 + 2e-10, true}, {0.3 + 4e-10, false}}) {
    const problem::Problem problem(named("chain:3"), {0.1, middle, 0.2});
    EXPECT_EQ(sample(problem, 0.5, {}).runs_attaining(middle) == 1000, ties);
    EXPECT_EQ(solve_exactly(problem, 0.5).p_mis == 1, ties);
  }
}

// The powers of 1 − p are multiples of 1/w̄ here, and must be seen to be equal despite rounding.
TEST(Weights, TheLimitIsApproached) {
  for (std::uint64_t instance = 0; instance < 30; ++instance) {
    const problem::Problem problem = with_weights(random_graph("connected", 9, 3, instance), 2);
    const ExactResult limit = solve_exactly(problem, 1);
    const ExactResult near = solve_exactly(problem, 1 - 1e-15);
    for (std::size_t i = 0; i < limit.probabilities.size(); ++i) {
      EXPECT_NEAR(limit.probabilities[i], near.probabilities[i], 1e-6) << instance;
    }
  }
  const problem::Problem lopsided(named("chain:3"), {1, 1e-12, 1});
  EXPECT_THROW(solve_exactly(lopsided, 1), InputError);
  EXPECT_TRUE(std::isnan(solve_exactly(lopsided, 0.5).conjecture_ratio));
}

TEST(Weights, GreedyAndLubyAreOnlyScoredByThem) {
  for (const auto rule : {sample_greedy, sample_luby}) {
    const Tally tally = rule({named("chain:3"), {1, 9, 1}}, {.count = 30'000}, {});
    expect_share(tally.runs_attaining(9), 30'000, 1.0 / 3);
    expect_mean(mean_weight(tally), 9.0 / 3 + 2 * 2.0 / 3);
  }
}

// In equilibrium an edge is empty, or holds one end, with odds 1 : a : b. From the empty set the
// ends fill at rates a/(1 + a) and b/(1 + b).
TEST(Weights, GlauberGivesEachVertexItsOwnFugacity) {
  const problem::Problem edge(named("chain:2"), {3, 1});
  const double a = std::pow(4, 1.5);
  const double b = std::pow(4, 0.5);
  const double from_empty = a / (1 + a) / (a / (1 + a) + b / (1 + b));
  const Tally tally = sample_glauber(edge, {4, 100}, {.count = 20'000});
  expect_share(tally.runs_attaining(3), 20'000, (from_empty + a) / (1 + a + b));
  const double fugacity = default_fugacity(edge);
  EXPECT_NEAR(std::pow(fugacity, -1.5) + std::pow(fugacity, -0.5), 1, 0.01);
}

}  // namespace
}  // namespace misca::pca
