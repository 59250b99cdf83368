#include "problem/mis.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "graph/families.hpp"
#include "graph/operations.hpp"
#include "problem/problem.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/reduction.hpp"

namespace misca::problem {
namespace {

Graph sample_for_search(std::uint64_t instance, Vertex n, double k) {
  const std::vector<std::string> families{"gnp", "connected", "unit-disk", "kings"};
  return graph::random_graph({families[instance % 4], n, std::min(k, n - 1.0), 0.85, instance})
      .graph;
}

Graph lattice_for_search(Vertex rows, Vertex columns) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < rows * columns; ++v) {
    if (v % columns > 0) edges.emplace_back(v - 1, v);
    if (v >= columns) edges.emplace_back(v - columns, v);
  }
  return {rows * columns, edges};
}

bool is_maximal_independent(const Graph& graph, const std::vector<Vertex>& set) {
  const auto chosen = [&](Vertex v) { return std::binary_search(set.begin(), set.end(), v); };
  for (Vertex v = 0; v < graph.size(); ++v) {
    const auto around = graph.neighbours(v);
    if (chosen(v) == std::any_of(around.begin(), around.end(), chosen)) return false;
  }
  return true;
}

/// The size of an MIS and the counts, from all 2^N configurations.
std::pair<int, SetCounts> try_every_set(const Graph& graph) {
  std::vector<unsigned> covered(1U << graph.size());
  SetCounts counts{0, 0, 1};
  int largest = 0;
  for (unsigned set = 1; set < covered.size(); ++set) {
    covered[set] = covered[set & (set - 1)];
    for (const Vertex u : graph.neighbours(std::countr_zero(set))) covered[set] |= 1U << u;
    if ((covered[set] & set) != 0) continue;
    ++counts.independent;
    counts.summed_sizes += std::popcount(set);
    counts.maximal += (covered[set] | set) + 1 == covered.size() ? 1 : 0;
    if (std::popcount(set) > largest) counts.maximum = 0;
    largest = std::max(largest, std::popcount(set));
    counts.maximum += std::popcount(set) == largest ? 1 : 0;
  }
  return {largest, counts};
}

TEST(Mis, SearchReductionsAndCountsAgreeWithBruteForce) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 1500; ++i) {
    SCOPED_TRACE(i);
    const Graph graph = sample_for_search(i, 2 + i % 13, 2 + i % 7);
    const auto [largest, expected] = try_every_set(graph);
    const MisSearch search = search_mis(graph);
    ASSERT_TRUE(search.proven && is_maximal_independent(graph, search.best_set));
    ASSERT_EQ(search.best_set.size(), largest);

    const Kernel kernel = reduce(graph, {}, effort);
    const std::vector<Vertex> lifted = kernel.lift(search_mis(kernel.graph).best_set);
    ASSERT_TRUE(is_maximal_independent(graph, lifted));
    ASSERT_EQ(lifted.size(), largest);
    ASSERT_GE(clique_cover_size(graph), largest);

    const SetCounts counts = count_sets(graph);
    ASSERT_EQ(counts.maximum, expected.maximum);
    ASSERT_EQ(counts.maximal, expected.maximal);
    ASSERT_EQ(counts.independent, expected.independent);
    ASSERT_EQ(counts.summed_sizes, expected.summed_sizes);
    ASSERT_LE(count_sets(graph, i % 5).independent_at_least, expected.independent);
    ASSERT_EQ(count_dense(graph, largest, effort), expected.maximum);
  }
}

TEST(Mis, BranchAndReduceAgreesWithPlainBranchAndBound) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 40; ++i) {
    const double k = (i % 2 == 0 ? 3 : 5) + (i % 4 < 2 ? 0 : 1);
    const Graph graph = graph::random_graph({i % 2 == 0 ? "regular" : "gnm", 96, k, 0, i}).graph;
    const MisSearch search = search_mis(graph);
    ASSERT_TRUE(search.proven && is_maximal_independent(graph, search.best_set));
    ASSERT_FALSE(search_dense(graph, static_cast<int>(search.best_set.size()), effort)) << i;
  }
}

TEST(Mis, SolvesLargeGraphsWithStructure) {
  for (const auto& [rows, columns] : {std::pair(1U, 200'001U), {101U, 101U}}) {
    const MisSearch search = search_mis(lattice_for_search(rows, columns));
    EXPECT_TRUE(search.proven);
    EXPECT_EQ(search.best_set.size(), (rows * columns + 1) / 2);
  }
  const MisSearch kings = search_mis(graph::random_graph({"kings", 10'000, 0, 1}).graph);
  EXPECT_TRUE(kings.proven);
  EXPECT_EQ(kings.best_set.size(), 2500);
  EXPECT_TRUE(search_mis(Graph()).proven);
}

TEST(Mis, MatchingSolvesBipartiteGraphs) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 200; ++i) {
    std::vector<Edge> edges = graph::random_graph({"gnm", 30, 4.0 + i % 5, 0, i}).graph.edges();
    std::erase_if(edges, [](const Edge& edge) { return edge.first % 2 == edge.second % 2; });
    const Graph whole(30, edges);
    const Graph graph =
        graph::induced_subgraph(whole, graph::smallest_components_first(whole).back());
    const auto set = bipartite_mis(graph, effort);
    ASSERT_TRUE(set && is_maximal_independent(graph, *set));
    ASSERT_EQ(set->size(), search_mis(graph).best_set.size());
  }
}

TEST(Mis, ProvesNothingWhenEffortRunsOut) {
  for (const graph::Recipe& recipe :
       {graph::Recipe{"gnm", 1000, 8}, {"gnm", 300, 30}, {"regular", 20'000, 3}}) {
    const Graph graph = graph::random_graph(recipe).graph;
    const MisSearch search = search_mis(graph, 1000);
    EXPECT_FALSE(search.proven);
    EXPECT_TRUE(is_maximal_independent(graph, search.best_set));
  }
}

TEST(Mis, StopsWhenAsked) {
  const std::atomic<bool> stop = true;
  EXPECT_THROW(search_mis(sample_for_search(0, 500, 9), 1e15, {.stop_flag = &stop}),
               hpc::Interrupted);
}

TEST(Counts, AreExactUpToTheLastStorableNumber) {
  // A chain has Fibonacci(N + 2) independent sets, and a Padovan number of maximal ones.
  const SetCounts chain = count_sets(lattice_for_search(1, 76));
  EXPECT_EQ(chain.independent, 8'944'394'323'791'464);
  EXPECT_EQ(chain.maximum, 39);
  std::vector<double> maximal{1, 1, 2};
  while (maximal.size() <= 76) maximal.push_back(maximal.end()[-2] + maximal.end()[-3]);
  EXPECT_EQ(chain.maximal, maximal.back());
  EXPECT_TRUE(std::isinf(count_sets(lattice_for_search(1, 77)).independent));
  EXPECT_EQ(count_sets(lattice_for_search(1, 1000)).maximum, 501);
  EXPECT_EQ(count_sets(lattice_for_search(8, 8)).independent, 660'647'962'955);
}

TEST(Counts, ReachDenseGraphsOfAnySize) {
  // The independent sets of the complement of a chain are its vertices and its edges.
  const SetCounts counts = count_sets(graph::complement(lattice_for_search(1, 1100)));
  EXPECT_EQ(counts.independent, 1 + 1100 + 1099);
  EXPECT_EQ(counts.summed_sizes, 1100 + 2 * 1099);
  EXPECT_EQ(counts.maximal, 1099);
  EXPECT_EQ(counts.maximum, 1099);
}

TEST(Counts, GiveALowerBoundWithoutEffort) {
  const SetCounts counts = count_sets(lattice_for_search(1, 41), 0);
  EXPECT_TRUE(std::isnan(counts.independent));
  EXPECT_GE(counts.independent_at_least, 0x1p20);
  EXPECT_LE(counts.independent_at_least, 433'494'437);
}

TEST(Counts, AreUnknownWhenEffortRunsOut) {
  const SetCounts counts = count_sets(sample_for_search(1, 500, 9), 1000);
  EXPECT_TRUE(std::isnan(counts.maximum) && std::isnan(counts.maximal) &&
              std::isnan(counts.independent));
}

TEST(Counts, ListTheMaximumSetsWhereTheCensusFails) {
  const Graph graph = sample_for_search(1, 60, 12);
  const SetCounts hurried = Problem(graph).counts(2000);
  EXPECT_TRUE(std::isnan(hurried.independent));
  const SetCounts full = count_sets(graph);
  EXPECT_TRUE(std::isfinite(full.independent));
  EXPECT_EQ(hurried.maximum, full.maximum);
}

}  // namespace
}  // namespace misca::problem
