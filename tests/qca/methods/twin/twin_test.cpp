#include "qca/methods/twin/twin.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <bit>

#include "graph/named.hpp"
#include "misca/errors.hpp"
#include "qca/methods/twin/brute_force.hpp"
#include "support/scratch_folder.hpp"

namespace misca::qca::twin {
namespace {

Problem twin_problem(const char* name, std::vector<double> weights = {}) {
  return {graph::named_graph(name)->graph, std::move(weights)};
}

/// With the optimum of the exact search, unless the question has one.
Outcome sampled_twin(const Problem& problem, Protocol protocol, Question question,
                     const hpc::Context& context = {}) {
  protocol.classical = true;
  if (!question.optimum) question.optimum = {problem.weight_of(problem.search().best_set)};
  return sampled_twin_method().run(problem, protocol, question, context);
}

struct ExactTwinPoint {
  double p_mis = 0;
  Means means{};
  Means squares{};
};

std::vector<ExactTwinPoint> exact_twin_curve(const Problem& problem, double theta,
                                             std::uint64_t cycles,
                                             const brute_force::Distribution& start = {{0, 1}}) {
  std::vector<double> angles;
  for (Vertex v = 0; v < problem.size(); ++v) {
    angles.push_back(std::pow(theta, problem.relative_weight(v)));
  }
  const double best = problem.weight_of(problem.search().best_set);
  std::vector<ExactTwinPoint> curve(cycles + 1);
  auto state = brute_force::relaxed(problem.graph(), start);
  for (ExactTwinPoint& point : curve) {
    for (const auto& [set, probability] : state) {
      const double size = std::popcount(set);
      double weight = 0;
      for (Vertex v = 0; v < problem.size(); ++v) weight += (set >> v & 1) * problem.weight(v);
      point.p_mis += weight > best * (1 - 1e-9) ? probability : 0;
      point.means.add({{size, weight}}, probability);
      point.squares.add({{size * size, weight * weight}}, probability);
    }
    state = brute_force::after_cycle(problem.graph(), angles, state);
  }
  return curve;
}

void expect_twin_curve(const Outcome& outcome, const std::vector<ExactTwinPoint>& exact, int runs) {
  const Curve& curve = outcome.curve;
  ASSERT_EQ(curve.cycles.back() + 1, exact.size());
  for (std::size_t i = 0; i < curve.cycles.size(); ++i) {
    const ExactTwinPoint& point = exact[curve.cycles[i]];
    EXPECT_NEAR(curve.p_mis[i], point.p_mis, 4.5 * curve.p_mis_err[i]) << curve.cycles[i];
    for (std::size_t k = 0; k < observables.size(); ++k) {
      const double error = std::sqrt((point.squares[k] - std::pow(point.means[k], 2)) / runs);
      EXPECT_NEAR(curve.means[i][k].value, point.means[k], 4.5 * error);
      EXPECT_NEAR(curve.means[i][k].error, error, 0.1 * error);
    }
  }
}

TEST(SampledTwin, GivesTheExactCurveWithinItsErrors) {
  const Problem chain = twin_problem("chain:7");
  expect_twin_curve(sampled_twin(chain, {.theta = 0.08}, {.cycles = 1101, .trajectories = 10'000}),
                    exact_twin_curve(chain, 0.08, 1101), 10'000);
  const Problem house = twin_problem("house", {2e9, 1.1e9, 4e9, 1.3e9, 3e9, 2.7e9, 1e9});
  expect_twin_curve(sampled_twin(house, {.theta = 0.2}, {.cycles = 60, .trajectories = 10'000}),
                    exact_twin_curve(house, 0.2, 60), 10'000);
}

// Of two adjacent occupied vertices either empties first, and the third is free only after
// vertex 1.
TEST(SampledTwin, StartsFromAnyConfiguration) {
  const Problem chain = twin_problem("chain:3");
  const Question question{.cycles = 20, .trajectories = 10'000};
  expect_twin_curve(sampled_twin(chain, {.theta = 0.3, .initial = "110"}, question),
                    exact_twin_curve(chain, 0.3, 20, {{0b001, 0.5}, {0b010, 0.5}}), 10'000);
  EXPECT_EQ(sampled_twin(chain, {.initial = "010"}, question).curve.p_mis[0], 0);
  EXPECT_EQ(sampled_twin(chain, {.initial = "100"}, question).cycles_to_target_high, 0);
}

TEST(SampledTwin, IntervalsCoverTheCyclesToTheTarget) {
  const Problem chain = twin_problem("chain:7");
  // At the larger angle the curve ends at 0.74, and so only grazes the target.
  for (const double theta : {0.2, 0.36}) {
    const std::vector<ExactTwinPoint> exact = exact_twin_curve(chain, theta, 200);
    const std::uint64_t cycles =
        std::ranges::find_if(exact, [](auto& point) { return point.p_mis > 0.7; }) - exact.begin();
    ASSERT_LE(cycles, 200);
    int covered = 0;
    int narrow = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      const Outcome outcome = sampled_twin(chain, {.theta = theta},
                                           {.max_cycles = 1000, .trajectories = 500, .seed = seed});
      const std::uint64_t high = outcome.cycles_to_target_high.value_or(-1);
      covered += outcome.cycles_to_target_low <= cycles && cycles <= high;
      narrow += high < 2 * outcome.cycles_to_target_low.value_or(0);
      EXPECT_EQ(outcome.cycles, outcome.cycles_to_target.value_or(1000));
    }
    EXPECT_GE(covered, 186) << theta;
    EXPECT_TRUE(theta > 0.2 || narrow > 190) << narrow;
  }
}

TEST(SampledTwin, HorizonDoesNotChangeTheRuns) {
  const Problem chain = twin_problem("chain:15");
  const Outcome open = sampled_twin(chain, {}, {.trajectories = 300});
  const Outcome fixed = sampled_twin(chain, {}, {.cycles = 20'000, .trajectories = 300});
  ASSERT_TRUE(open.cycles_to_target);
  EXPECT_EQ(open.cycles_to_target, fixed.cycles_to_target);
  EXPECT_TRUE(
      std::equal(open.curve.p_mis.begin(), open.curve.p_mis.end() - 1, fixed.curve.p_mis.begin()));
}

TEST(SampledTwin, GivesUpAtTheLastCycle) {
  const Problem chain = twin_problem("chain:9");
  const Outcome capped = sampled_twin(chain, {}, {.max_cycles = 50, .trajectories = 200});
  EXPECT_TRUE(capped.ran_out_of_cycles && !capped.cycles_to_target && !capped.never_reaches_target);
  EXPECT_EQ(capped.cycles, 50);
  EXPECT_EQ(capped.cycles_to_target_low, 51);
  EXPECT_EQ(sampled_twin(chain, {.theta = 1}, {.trajectories = 32}).curve.cycles.back(), 14'122);
  EXPECT_TRUE(sampled_twin(chain, {.theta = 0}, {.trajectories = 200}).ran_out_of_cycles);
}

TEST(SampledTwin, TakesNoNoiseForACrossing) {
  const Problem chain = twin_problem("chain:7");
  const double limit = exact_twin_curve(chain, 0.5, 200).back().p_mis;
  const Outcome outcome = sampled_twin(
      chain, {.theta = 0.5}, {.target = limit + 0.03, .max_cycles = 2000, .trajectories = 1000});
  EXPECT_GT(std::ranges::max(outcome.curve.p_mis), limit + 0.03);
  EXPECT_TRUE(outcome.ran_out_of_cycles && !outcome.cycles_to_target);
  EXPECT_THROW(sampled_twin_method().cost(chain, {}, {.target = 0.999}), InputError);
}

TEST(SampledTwin, FindsAnAngleNearTheFastest) {
  for (const Problem& problem :
       {twin_problem("chain:7"), twin_problem("house", {2, 1, 4, 1, 3, 2, 1})}) {
    const auto cycles_at = [&](double theta) {
      const std::vector<ExactTwinPoint> exact = exact_twin_curve(problem, theta, 200);
      return std::ranges::find_if(exact, [](auto& point) { return point.p_mis > 0.6; }) -
             exact.begin();
    };
    auto least = cycles_at(0.1);
    for (int step = 1; step < 14; ++step) least = std::min(least, cycles_at(0.1 + 0.03 * step));
    const Outcome outcome =
        sampled_twin(problem, {}, {.target = 0.6, .best_angle = true, .trajectories = 4000});
    ASSERT_TRUE(outcome.angles && outcome.angles->fastest);
    EXPECT_LE(cycles_at(*outcome.angles->fastest), 1.15 * least + 1);
  }
}

TEST(SampledTwin, KeepsTheSizesAndTheBestSetWithoutATrueOptimum) {
  const Problem chain = twin_problem("chain:21");
  const Question blind{.cycles = 3000, .trajectories = 100};
  Question wrong = blind;
  wrong.optimum = {10, 10};
  for (const Question& question : {blind, wrong}) {
    const Outcome outcome = sampled_twin_method().run(chain, {.classical = true}, question, {});
    EXPECT_TRUE(!outcome.p_mis && !outcome.cycles_to_target && outcome.curve.p_mis.empty());
    EXPECT_EQ(outcome.means[0].value, sampled_twin(chain, {}, blind).means[0].value);
    EXPECT_EQ(outcome.best_set, (std::vector<Vertex>{0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20}));
  }
}

TEST(SampledTwin, RefusesWhatDoesNotFit) {
  EXPECT_THROW(sampled_twin(twin_problem("chain:100001"), {}, {.cycles = 1, .optimum = {{50'001}}},
                            {.memory = 1e7}),
               TooLarge);
}

void expect_same_twin(const Outcome& a, const Outcome& b) {
  EXPECT_EQ(a.angles.value_or(BestAngle()).fastest, b.angles.value_or(BestAngle()).fastest);
  EXPECT_EQ(a.curve.p_mis, b.curve.p_mis);
  EXPECT_EQ(a.means[1].value, b.means[1].value);
  EXPECT_EQ(a.means[1].error, b.means[1].error);
  EXPECT_EQ(a.best_set, b.best_set);
}

TEST(SampledTwin, ResumesASearchAfterAnyNumberOfStops) {
  const Problem problem = twin_problem("kings:4x5");
  const Question question{.best_angle = true, .trajectories = 400};
  const ScratchFolder folder;
  std::atomic<bool> stop = false;
  int reports_left = 0;
  const hpc::Context context{
      .stop_flag = &stop,
      .on_progress = [&](double, std::string_view) { stop = --reports_left <= 0; },
      .checkpoint_prefix = folder / "row"};
  for (int stops = 0; stops < 30; ++stops) {
    stop = false;
    reports_left = 1 + 2 * stops;
    try {
      expect_same_twin(sampled_twin(problem, {}, question, context),
                       sampled_twin(problem, {}, question));
      EXPECT_GT(stops, 3);
      return;
    } catch (const hpc::Interrupted&) {
      continue;
    }
  }
  FAIL() << "the search makes no progress";
}

TEST(SampledTwinOnRanks, GivesTheSameNumbersOnAnyRanksAndThreads) {
  const Problem problem = twin_problem("chain:8", {0.3, 0.7, 0.4, 0.9, 0.5, 0.3, 0.6, 0.6});
  Question question{.best_angle = true, .trajectories = 301};
  const Outcome alone = sampled_twin(problem, {}, question);
  expect_same_twin(alone,
                   sampled_twin(problem, {}, question, {.team = hpc::Team::world(), .threads = 2}));
  question.seed = 1;
  EXPECT_NE(alone.curve.p_mis, sampled_twin(problem, {}, question).curve.p_mis);
}

}  // namespace
}  // namespace misca::qca::twin
