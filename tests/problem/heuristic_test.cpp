#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>
#include <vector>

#include "graph/families.hpp"
#include "misca/errors.hpp"
#include "problem/heuristic/annealer.hpp"
#include "problem/heuristic/crossover.hpp"
#include "problem/heuristic/local_search.hpp"
#include "problem/heuristic/verify.hpp"
#include "support/scratch_folder.hpp"

namespace misca::problem {
namespace {

/// In turn: no weights, whole ones with many ties, fractional ones, nearly equal ones, and ones
/// that span six orders of magnitude.
Problem heuristic_case(const char* family, Vertex n, double k, std::uint64_t instance) {
  hpc::RandomStream random(1, instance);
  std::vector<double> weights(instance % 5 == 0 ? 0 : n);
  for (double& weight : weights) {
    const double x = random.uniform();
    const std::vector<double> kinds{1, 1 + std::floor(3 * x), 0.1 + x, 1 + x / 100,
                                    std::pow(1e6, x)};
    weight = kinds[instance % 5];
  }
  return {graph::random_graph({family, n, k, 0.8, instance}).graph, weights};
}

/// The weight of the heaviest independent set of these vertices, by trying each.
double heaviest_among(const Problem& problem, std::vector<Vertex> vertices) {
  if (vertices.empty()) return 0;
  const Vertex v = vertices.back();
  vertices.pop_back();
  const double without = heaviest_among(problem, vertices);
  std::erase_if(vertices, [&](Vertex u) { return problem.graph().adjacent(u, v); });
  return std::max(without, problem.weight(v) + heaviest_among(problem, vertices));
}

std::vector<Vertex> random_greedy_set(const Graph& graph, hpc::RandomStream& random) {
  std::vector<Vertex> set;
  for (Vertex tries = 0; tries < 2 * graph.size(); ++tries) {
    const auto v = static_cast<Vertex>(random.below(graph.size()));
    if (std::ranges::none_of(set, [&](Vertex u) { return u == v || graph.adjacent(u, v); })) {
      set.push_back(v);
    }
  }
  return set;
}

TEST(Crossover, GivesTheHeaviestSetWithinBothParents) {
  int better_than_both = 0;
  for (std::uint64_t instance = 0; instance < 200; ++instance) {
    const Problem problem = heuristic_case("gnm", 30, 2 + instance % 4, instance);
    hpc::RandomStream random(2, instance);
    const std::vector<Vertex> first = random_greedy_set(problem.graph(), random);
    const std::vector<Vertex> second = random_greedy_set(problem.graph(), random);
    std::vector<Vertex> either = first;
    for (const Vertex v : second) {
      if (std::ranges::count(first, v) == 0) either.push_back(v);
    }
    const std::vector<Vertex> child =
        crossover(problem, first, second, [] { return true; }).value_or(std::vector<Vertex>());
    const double weight = problem.weight_of(child);
    ASSERT_EQ(problem.part(child).graph().edge_count(), 0);
    ASSERT_NEAR(weight / heaviest_among(problem, either), 1, 1e-12) << instance;
    better_than_both +=
        weight > 1.001 * std::max(problem.weight_of(first), problem.weight_of(second)) ? 1 : 0;
  }
  EXPECT_GT(better_than_both, 100);
}

TEST(Crossover, KeepsTheFirstOnATieAndGivesUpWhenTold) {
  const Problem edge(Graph(2, std::vector<Edge>{{0, 1}}));
  const std::vector<Vertex> left{0};
  const std::vector<Vertex> right{1};
  EXPECT_EQ(crossover(edge, left, right, [] { return true; }), left);
  EXPECT_EQ(crossover(edge, right, left, [] { return true; }), right);
  EXPECT_FALSE(crossover(edge, left, right, [] { return false; }));
}

TEST(Annealer, EndsAtAMaximalSetFromAnyTemperature) {
  for (std::uint64_t instance = 0; instance < 60; ++instance) {
    const Problem problem = heuristic_case("gnm", 20 + 3 * instance, 1 + instance % 13, instance);
    hpc::RandomStream random(3, instance);
    const Cooling cooling{{problem.relative_weight(0) / 3}, instance % 4};
    const Annealed annealed = Annealer(problem).anneal({}, cooling, random, {});
    EXPECT_TRUE(is_maximal_independent(problem.graph(), annealed.set)) << instance;
    EXPECT_EQ(annealed.sweeps, instance % 4);
  }
}

TEST(Annealer, LeavesPinnedVerticesInTheSet) {
  const Problem star(Graph(4, std::vector<Edge>{{0, 1}, {0, 2}, {0, 3}}));
  const std::vector<Vertex> hub{0};
  hpc::RandomStream random(4, 0);
  EXPECT_EQ(Annealer(star).anneal(hub, {{0.2}, 100, 1}, random, {}).set, hub);
  EXPECT_EQ(Annealer(star).anneal(hub, {{0.2}, 100, 0}, random, {}).set.size(), 3);
}

TEST(LocalSearch, FindsWhatTryingEverySetFinds) {
  for (std::uint64_t instance = 0; instance < 60; ++instance) {
    const Problem problem = heuristic_case("gnm", 32, 5 + instance % 7, instance);
    std::vector<Vertex> all(problem.size());
    std::iota(all.begin(), all.end(), 0);
    const LocalSearch found = local_search(problem, {.effort = 0.3}, instance);
    EXPECT_NEAR(problem.weight_of(found.best_set) / heaviest_among(problem, all), 1, 1e-9)
        << instance;
    EXPECT_TRUE(1 <= found.best_runs && found.best_runs <= found.runs);
    EXPECT_LE(found.mean_weight, problem.weight_of(found.best_set) * (1 + 1e-9));
  }
}

TEST(LocalSearch, UsesWhatTheExactSearchKnows) {
  const Problem problem = heuristic_case("regular", 2000, 5, 0);
  const LocalSearch thorough = local_search(problem, {.effort = 0.03}, 1);
  const LocalSearch hasty = local_search(problem, {.effort = 1e-4}, 1);
  ASSERT_LT(hasty.best_set.size(), thorough.best_set.size());
  EXPECT_EQ(local_search(problem, {.effort = 1e-4}, 1, {{thorough.best_set}}).best_set,
            thorough.best_set);
  EXPECT_EQ(local_search(problem, {.effort = 1e3}, 1, {{}, 700}).runs, usual_walkers);
}

TEST(LocalSearch, GivesASetWhenTheTimeIsUpBeforeItBegins) {
  const Problem problem = heuristic_case("regular", 500, 4, 1);
  const LocalSearch found = local_search(problem, {.seconds = 1, .seconds_spent = 2}, 1);
  EXPECT_TRUE(is_maximal_independent(problem.graph(), found.best_set));
  EXPECT_EQ(found.runs, 1);
  EXPECT_FALSE(found.stopped);
}

TEST(LocalSearch, ChecksItsMemoryFirst) {
  EXPECT_THROW(local_search(heuristic_case("regular", 500, 4, 0), {}, 1, {}, {.memory = 1e4}),
               TooLarge);
}

TEST(LocalSearchOnRanks, IsTheSameOnAnyTeamAndAfterStops) {
  const Problem problem = heuristic_case("regular", 600, 6, 2);
  const SearchBudget budget{.effort = 0.03};
  const LocalSearch alone = local_search(problem, budget, 7);

  const ScratchFolder folder(hpc::Team::world());
  std::atomic<bool> stop = false;
  const hpc::Context context{
      .team = hpc::Team::world(),
      .threads = 2,
      .stop_flag = &stop,
      .on_progress = [&](double, auto) { stop = hpc::Team::world().leads(); },
      .checkpoint_prefix = folder / "row"};
  int stops = 0;
  LocalSearch resumed;
  for (; resumed.runs == 0 && stops < 100; stop = false) {
    try {
      resumed = local_search(problem, budget, 7, {}, context);
    } catch (const hpc::Interrupted&) {
      ++stops;
    }
  }
  EXPECT_GT(stops, 1);
  EXPECT_EQ(resumed.best_set, alone.best_set);
  EXPECT_EQ(resumed.runs, alone.runs);
  EXPECT_EQ(resumed.mean_weight, alone.mean_weight);
}

TEST(LocalSearchOnRanks, WithATimeAStopKeepsTheBestSetSoFar) {
  const Problem problem = heuristic_case("regular", 600, 6, 0);
  std::atomic<bool> stop = false;
  const hpc::Context context{
      .team = hpc::Team::world(), .stop_flag = &stop, .on_progress = [&](double, auto) {
        stop = hpc::Team::world().leads();
      }};
  const LocalSearch found = local_search(problem, {.seconds = 1e6}, 1, {}, context);
  EXPECT_TRUE(found.stopped);
  EXPECT_GE(found.runs, usual_walkers);
  EXPECT_GT(found.best_set.size(), found.mean_size);
}

}  // namespace
}  // namespace misca::problem
