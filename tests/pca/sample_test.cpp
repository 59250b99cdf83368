#include "pca/sample.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>

#include "misca/errors.hpp"
#include "pca/estimates.hpp"
#include "pca/exact.hpp"
#include "pca/graphs.hpp"
#include "pca/rivals.hpp"
#include "pca/solve.hpp"
#include "problem/heuristic/verify.hpp"

namespace misca::pca {
namespace {

using problem::is_maximal_independent;

void expect_exact_values(const Tally& tally, const ExactResult& exact) {
  expect_share(tally.sizes.count_of(exact.mis_size), tally.absorbed(), exact.p_mis);
  expect_mean(mean_steps(tally), exact.mean_steps);
  expect_mean(mean_size(tally), exact.mean_size);
}

TEST(Sample, AgreesWithTheExactChain) {
  for (std::uint64_t instance = 0; instance < 12; ++instance) {
    const Graph graph = random_graph(instance % 2 == 0 ? "gnm" : "connected", 12, 3, instance);
    const double p = std::array{0.02, 0.3, 0.5, 0.77, 0.9, 0.96}[instance / 2];
    SCOPED_TRACE(instance);
    const Tally tally = sample(graph, p, {.count = 200'000, .seed = instance});
    EXPECT_EQ(tally.absorbed(), 200'000);
    EXPECT_TRUE(is_maximal_independent(graph, tally.best_set));
    expect_exact_values(tally, solve_exactly(graph, p));
  }
}

TEST(Sample, FewRunsAtATimeFavourNoOutcome) {
  const Graph graph = named("house");
  for (const std::uint64_t count : {1, 63, 65, 200, 513}) {
    SCOPED_TRACE(count);
    Tally tally;
    for (std::uint64_t seed = 0; seed < 2000; ++seed) {
      tally.merge(sample(graph, 0.7, {.count = count, .seed = seed}));
    }
    EXPECT_EQ(tally.absorbed(), 2000 * count);
    expect_exact_values(tally, solve_exactly(graph, 0.7));
  }
}

// An edge settles in a step with probability s = 2pq. After 00 it tries again at once, and after
// 11 one step later. Separate edges end when the last one does.
TEST(Sample, StepsOfManyEdgesFollowTheirRecurrence) {
  constexpr double p = 0.6;
  constexpr double q = 1 - p;
  for (const auto& [edges, count] : {std::pair(1, 100'000), {200, 20'000}, {6000, 2000}}) {
    double mean = 0;
    double empty = 1;
    double full = 0;
    for (int step = 0; step < 200; ++step) {
      mean += 1 - std::pow(1 - empty - full, edges);
      std::tie(empty, full) = std::pair(q * q * empty + full, p * p * empty);
    }
    const Tally tally = sample(copies(named("chain:2"), edges), p, {.count = 1ULL * count});
    expect_mean(mean_steps(tally), mean);
    EXPECT_EQ(tally.sizes.count_of(edges), count);
  }
}

TEST(Sample, SizesOfManyComponentsAddUpInEveryKindOfMemory) {
  const Graph part = named("petersen");
  for (const Vertex parts : {30, 2000, 21'000}) {
    const Graph graph = copies(part, parts);
    const Tally tally = sample(graph, 0.4, {.count = 512});
    expect_mean(mean_size(tally), parts * solve_exactly(part, 0.4).mean_size);
    EXPECT_TRUE(is_maximal_independent(graph, tally.best_set));
  }
}

TEST(Sample, ARunIsCensoredOnlyIfItNeedsMoreThanMaxSteps) {
  constexpr double p = 0.1;
  for (const std::uint64_t max_steps : {1, 7, 8, 9, 20}) {
    const Tally tally = sample(named("chain:1"), p, {.count = 50'000, .max_steps = max_steps});
    EXPECT_EQ(tally.censored + tally.absorbed(), 50'000);
    expect_share(tally.censored, 50'000, std::pow(1 - p, max_steps));
    expect_share(tally.step_bins.count_of(max_steps), 50'000, p * std::pow(1 - p, max_steps - 1));
    EXPECT_EQ(tally.step_bins.count_of(max_steps + 1), 0);
  }
}

TEST(Sample, CensoredRunsLeaveOnlyBounds) {
  const Tally tally = sample(named("house"), 0.9, {.count = 10'000, .max_steps = 200});
  const ExactResult exact = solve_exactly(named("house"), 0.9);
  const auto [value, interval] = mis_probability(tally, exact.mis_size);
  EXPECT_FALSE(value || mean_steps(tally).value || mean_size(tally).value);
  EXPECT_LT(interval.low, exact.p_mis);
  EXPECT_GT(interval.high, exact.p_mis);
  EXPECT_LT(mean_steps_made(tally, 200), exact.mean_steps);
}

TEST(Sample, AnEndlessBlockGivesAdviceAndCanBeStopped) {
  std::atomic<bool> stop = false;
  const auto stop_at_advice = [&](double /*share*/, std::string_view note) {
    if (note.find("p = 0.025") != std::string_view::npos) stop = true;
  };
  const hpc::Context context{.stop_flag = &stop, .on_progress = stop_at_advice};
  EXPECT_THROW(sample(named("complete:40"), 0.9, {.count = 512}, context), hpc::Interrupted);
}

TEST(Sample, RefusesWhatDoesNotFitInMemory) {
  EXPECT_THROW(sample(named("chain:10000"), 0.5, {}, {.memory = 1e6}), TooLarge);
}

std::vector<Tally> assorted_tallies(const hpc::Context& context) {
  const Graph small = random_graph("gnm", 26, 3);
  const Graph medium = random_graph("connected", 300, 3);
  return {
      sample(small, 0.8, {.count = 50'000}, context),
      sample(small, 0.99, {.count = 9000, .max_steps = 5000}, context),
      sample(small, 0.5, {.count = 100}, context),
      sample(medium, 0.7, {.count = 3210}, context),
      sample(random_graph("gnm", 9000, 2), 0.3, {.count = 700}, context),
      solve(medium, {.runs = 2100, .stage_steps = 32}, 1, context),
      sample_greedy(small, {.count = 2000}, context),
      sample_luby(small, {.count = 2000}, context),
      sample_glauber(small, {.fugacity = 20}, {.count = 2000}, context),
      sample(with_weights(small, 4), 0.7, {.count = 20'000}, context),
      sample(with_weights(medium, 0), 0.6, {.count = 1700}, context),
      sample(with_weights(medium, 4), std::array{Schedule{{0.8, 0.3}}}, {.count = 600}, context),
      sample_glauber(with_weights(small, 2), {.fugacity = 200}, {.count = 500}, context)};
}

TEST(SampleOnRanks, GivesTheSameTallyOnAnyRanksAndThreads) {
  const std::vector<Tally> alone = assorted_tallies({});
  for (const int threads : {1, 2}) {
    EXPECT_TRUE(assorted_tallies({.team = hpc::Team::world(), .threads = threads}) == alone);
  }
}

TEST(Sample, GivesTheSameTallyOnEveryVectorTarget) {
  const std::vector<Tally> widest = assorted_tallies({});
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_TRUE(assorted_tallies({}) == widest) << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

// Published numbers must stay repeatable. These were recorded from this program, so they show a
// change and not an error; the tests above show that they are right.
TEST(Sample, ASeedKeepsItsNumbers) {
  std::vector<std::uint64_t> steps;
  std::vector<std::uint64_t> hits;
  for (const Tally& tally : assorted_tallies({})) {
    steps.push_back(tally.step_sum);
    hits.push_back(tally.sizes.counts.back());
  }
  EXPECT_EQ(steps, (std::vector<std::uint64_t>{2399651, 5935280, 1150, 105591, 18531, 109932, 2000,
                                               4362, 6613, 675404, 54274, 15074, 1540}));
  EXPECT_EQ(hits, (std::vector<std::uint64_t>{8488, 1504, 4, 3, 1, 9, 30, 34, 33, 1414, 1, 5, 6}));
}

// A greedy run takes the centre of a star only if it comes first.
TEST(Rivals, GreedyAndLubyMissTheLeavesOfAStarOnceInN) {
  for (const auto rule : {sample_greedy, sample_luby}) {
    const Tally tally = rule(named("star:6"), {.count = 30'000}, {});
    expect_share(tally.sizes.count_of(1), 30'000, 1.0 / 6);
    expect_share(tally.sizes.count_of(5), 30'000, 5.0 / 6);
  }
}

TEST(Rivals, GreedyFillsARingToFlorysDensity) {
  const Tally tally = sample_greedy(named("ring:100"), {.count = 20'000});
  expect_mean(mean_size(tally), 100 * (1 - std::exp(-2.0)) / 2);
  EXPECT_EQ(mean_steps(tally).value, 1);
}

// On three sites a second step is needed when the numbers rise or fall along the chain.
TEST(Rivals, LubyTakesASecondStepOnAChainOfThreeOnceInThree) {
  expect_mean(mean_steps(sample_luby(named("chain:3"), {.count = 30'000})), 4.0 / 3);
}

// From equilibrium on a chain of three, the end is at 101 with probability a from 100 or 001 and
// e from 000. With f the fugacity, a = (f·1 + e)/(f + 1) and e = 2a/3, so a = 3f/(3f + 1).
TEST(Rivals, GlauberEndsAsItsChainSays) {
  constexpr double f = 2;
  constexpr double a = 3 * f / (3 * f + 1);
  constexpr double e = 2 * a / 3;
  const Tally from_empty = sample_glauber(named("chain:3"), {f, 0}, {.count = 40'000});
  expect_share(from_empty.sizes.count_of(2), 40'000, e);
  const Tally mixed = sample_glauber(named("chain:3"), {f, 60}, {.count = 40'000});
  expect_share(mixed.sizes.count_of(2), 40'000, (e + 2 * f * a + f * f) / (1 + 3 * f + f * f));
  EXPECT_EQ(mixed.step_bins.first, 60);
}

TEST(Estimates, WilsonIntervalsSolveTheScoreEquation) {
  const Interval interval = wilson_interval(81, 263);
  for (const double end : {interval.low, interval.high}) {
    EXPECT_NEAR(std::abs(81 - 263 * end) / std::sqrt(263 * end * (1 - end)), 1.959963985, 1e-8);
  }
  EXPECT_EQ(wilson_interval(0, 20).low, 0);
  EXPECT_NEAR(wilson_interval(0, 20).high, 3.841459 / 23.841459, 1e-7);
  EXPECT_EQ(wilson_interval(20, 20).high, 1);
}

TEST(Estimates, WorkCountsWholeRuns) {
  EXPECT_EQ(work_for_99_percent(0.5, 10, 3), 7 * 30);  // 2⁻⁷ < 0.01 < 2⁻⁶
  EXPECT_EQ(work_for_99_percent(1, 10, 3), 30);
  EXPECT_TRUE(std::isinf(work_for_99_percent(0, 10, 3)));
}

TEST(Estimates, EachStepCountLiesInItsBin) {
  for (std::uint64_t steps = 0; steps < 1ULL << 60; steps += 1 + steps / 700) {
    const std::uint64_t first = step_bin_start(step_bin(steps));
    const std::uint64_t end = step_bin_start(step_bin(steps) + 1);
    ASSERT_TRUE(first <= steps && steps < end) << steps;
    ASSERT_LE(end - first, std::max<std::uint64_t>(1, steps / 512));
  }
}

TEST(Solve, EndsOnDenseAndUnevenGraphs) {
  for (const Graph& graph : {named("complete:300"), named("star:5000"), Graph(70, {}),
                             random_graph("gnm", 400, 200), random_graph("unit-disk", 2000, 30)}) {
    const Tally tally = solve(graph, {.runs = 64, .stage_steps = 32}, 1);
    EXPECT_EQ(tally.absorbed(), 64);
    EXPECT_TRUE(is_maximal_independent(graph, tally.best_set));
  }
}

TEST(Solve, VerificationRejectsEachKindOfFault) {
  const Graph chain = named("chain:4");
  EXPECT_TRUE(is_maximal_independent(chain, std::vector<Vertex>{0, 3}));
  for (const std::vector<Vertex>& set : {std::vector<Vertex>{1}, {0, 1, 3}, {0, 3, 3}, {0, 3, 4}}) {
    EXPECT_FALSE(is_maximal_independent(chain, set));
  }
}

}  // namespace
}  // namespace misca::pca
