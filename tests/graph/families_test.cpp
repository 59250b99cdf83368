#include "graph/families.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/operations.hpp"
#include "graph/random/subsets.hpp"
#include "misca/errors.hpp"

namespace misca::graph {
namespace {

/// How often each labelled graph comes up.
std::map<std::vector<Edge>, int> family_frequencies(Recipe recipe, int draws) {
  std::map<std::vector<Edge>, int> seen;
  for (int i = 0; i < draws; ++i) {
    recipe.instance = i;
    ++seen[random_graph(recipe).graph.edges()];
  }
  return seen;
}

void expect_uniform_over(std::size_t graphs, const Recipe& recipe) {
  constexpr int each = 100;
  const auto seen = family_frequencies(recipe, static_cast<int>(each * graphs));
  ASSERT_EQ(seen.size(), graphs);
  double chi_square = 0;
  for (const auto& [edges, count] : seen) chi_square += std::pow(count - each, 2) / each;
  EXPECT_LT(chi_square, graphs + 4 * std::sqrt(2.0 * graphs));
}

void expect_joined_within(const Instance& instance, double radius) {
  for (Vertex v = 0; v < instance.graph.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Position& a = instance.positions[u];
      const Position& b = instance.positions[v];
      ASSERT_EQ(instance.graph.adjacent(u, v), std::hypot(a[0] - b[0], a[1] - b[1]) < radius);
    }
  }
}

TEST(Families, HaveTheirEdgesAtEveryDensity) {
  for (const char* family : {"connected", "gnm", "unit-disk"}) {
    for (const Vertex n : {3, 4, 7, 30}) {
      for (double k = 2; k <= n - 1; k += 0.5) {
        const Graph graph = random_graph({.family = family, .n = n, .k = k}).graph;
        EXPECT_EQ(graph.size(), n);
        EXPECT_EQ(graph.edge_count(), std::floor(n * k / 2 + 0.5)) << family << n << ' ' << k;
      }
    }
  }
  EXPECT_EQ(expected_edges({.family = "gnm", .n = 50, .k = 2.3}), 58);
}

TEST(Families, MakeASingleVertex) {
  for (const std::string& family : family_names()) {
    EXPECT_EQ(random_graph({.family = family, .n = 1, .filling = 0.5}).graph.size(), 1) << family;
  }
}

TEST(Families, ConnectedIsConnected) {
  for (const double k : {1.95, 3.0, 30.0}) {
    EXPECT_EQ(components(random_graph({.family = "connected", .n = 40, .k = k}).graph).size(), 1);
  }
  expect_uniform_over(24, {.family = "connected", .n = 5, .k = 1.6});  // 4! increasing trees
}

TEST(Families, RegularHasEveryDegree) {
  for (const Vertex n : {2, 11, 12, 60}) {
    for (Vertex k = 0; k < n; k += 1 + n % 2) {
      for (std::uint64_t instance = 0; instance < 10; ++instance) {
        const Graph graph = random_graph({"regular", n, 1.0 * k, 0, instance}).graph;
        ASSERT_EQ(graph.max_degree(), k);
        ASSERT_EQ(2 * graph.edge_count(), n * k);
      }
    }
  }
}

TEST(Families, AreUniformWhereTheySaySo) {
  expect_uniform_over(45, {.family = "gnm", .n = 5, .k = 0.8});
  expect_uniform_over(45, {.family = "gnm", .n = 5, .k = 3.2});
  expect_uniform_over(64, {.family = "gnp", .n = 4, .k = 1.5});
  expect_uniform_over(70, {.family = "regular", .n = 6, .k = 3});
}

TEST(Families, HaveTheExpectedEdgesOnAverage) {
  for (const Recipe& recipe :
       {Recipe{"gnp", 40, 3}, Recipe{"gnp", 9, 8}, {"kings", 30, 0, 0.6}, {"kagome", 30, 0, 0.6}}) {
    constexpr int draws = 2000;
    double edges = 0;
    for (const auto& [list, count] : family_frequencies(recipe, draws))
      edges += list.size() * count;
    EXPECT_NEAR(edges / draws, expected_edges(recipe),
                4 * std::sqrt(expected_edges(recipe) / draws));
  }
}

TEST(Families, GeometricOnesJoinExactlyTheClosePairs) {
  for (const double k : {0.0, 1.5, 6.0, 150.0, 199.0}) {
    expect_joined_within(random_graph({.family = "unit-disk", .n = 200, .k = k}), 1);
  }
  for (const double filling : {0.01, 0.5, 0.8, 1.0}) {
    expect_joined_within(random_graph({.family = "kings", .n = 180, .filling = filling}), 1.5);
    for (const char* lattice : {"triangular", "honeycomb", "kagome"})
      expect_joined_within(random_graph({.family = lattice, .n = 180, .filling = filling}), 1.1);
  }
  EXPECT_EQ(random_graph({.family = "kings", .n = 9, .filling = 1}).graph.edge_count(), 20);
}

TEST(Families, DependOnTheSeedAndTheInstance) {
  const Graph graph = random_graph({"gnm", 30, 3, 0, 4, 1}).graph;
  EXPECT_EQ(graph, random_graph({"gnm", 30, 3, 0.8, 4, 1}).graph);
  EXPECT_NE(graph, random_graph({"gnm", 30, 3, 0, 5, 1}).graph);
  EXPECT_NE(graph, random_graph({"gnm", 30, 3, 0, 4, 2}).graph);
}

TEST(Families, KnowWhatIsImpossible) {
  for (const Recipe& recipe : {Recipe{"gnm", 5, 4.5},
                               {"gnp", 5, 4.1},
                               {"connected", 10, 1.5},
                               {"regular", 5, 3},
                               {"regular", 8, 2.5},
                               {"unit-disk", 0, 0},
                               {"kings", 5, 0, 0}}) {
    EXPECT_TRUE(why_impossible(recipe)) << recipe.family;
  }
}

TEST(Families, RefuseWhatIsPossibleButPastTheLimits) {
  const Recipe recipe{"gnm", 1'000'000, 5000};
  EXPECT_FALSE(why_impossible(recipe));
  EXPECT_THROW(random_graph(recipe), InputError);
}

TEST(Families, NumberThePairsOfTheLargestGraphs) {
  for (const Edge& pair : {Edge{0, 1}, {0, 99'999'999}, {99'999'998, 99'999'999}}) {
    EXPECT_EQ(numbered_pair(pair_number(pair.second, pair.first)), pair);
  }
}

}  // namespace
}  // namespace misca::graph
