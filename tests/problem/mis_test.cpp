#include "problem/mis.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "graph/families.hpp"
#include "graph/operations.hpp"
#include "hpc/random.hpp"
#include "problem/frontier/passes.hpp"
#include "problem/heuristic/verify.hpp"
#include "problem/listing.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/reduction.hpp"
#include "support/scratch_folder.hpp"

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

/// Weights of several kinds: none, small whole numbers, tenths whose sums tie but for rounding,
/// reals, and some that differ by about the tolerance of a tie.
Problem weighed(const Graph& graph, std::uint64_t instance) {
  hpc::RandomStream random(5, instance);
  std::vector<double> weights;
  for (Vertex v = 0; v < graph.size() && instance % 5 != 0; ++v) {
    const double whole = 1.0 + random.below(4);
    const double real = 0.01 + random.uniform();
    weights.push_back(std::array{whole, whole / 10, real, 1 + 8e-9 * real}[instance % 5 - 1]);
  }
  return {graph, weights};
}

/// From all 2^N configurations.
struct BruteForce {
  explicit BruteForce(const Problem& problem) {
    std::vector<unsigned> covered(1U << problem.size());
    std::vector<std::vector<Vertex>> sets;
    for (unsigned mask = 1; mask < covered.size(); ++mask) {
      covered[mask] = covered[mask & (mask - 1)];
      for (const Vertex u : problem.graph().neighbours(std::countr_zero(mask))) {
        covered[mask] |= 1U << u;
      }
      if ((covered[mask] & mask) != 0) continue;
      ++counts.independent;
      counts.summed_sizes += std::popcount(mask);
      counts.maximal += (covered[mask] | mask) + 1 == covered.size() ? 1 : 0;
      std::vector<Vertex>& set = sets.emplace_back();
      for (unsigned rest = mask; rest != 0; rest &= rest - 1) set.push_back(std::countr_zero(rest));
      optimum = std::max(optimum, problem.weight_of(set));
    }
    for (const std::vector<Vertex>& set : sets) {
      ++by_size[set.size()];
      if (optimum - problem.weight_of(set) <= 1e-9 * optimum) best_sets.insert(set);
    }
  }

  double optimum = 0;
  SetCounts counts{.maximal = 0};
  std::multiset<std::vector<Vertex>> best_sets;
  std::map<Vertex, double, std::greater<>> by_size{{0, 1}};
};

std::multiset<std::vector<Vertex>> all_best_sets(const Problem& problem) {
  std::multiset<std::vector<Vertex>> sets;
  const auto keep = [&](std::span<const Vertex> set) { sets.emplace(set.begin(), set.end()); };
  EXPECT_EQ(list_best_sets(problem, 1'000'000, keep), Listing::complete);
  return sets;
}

TEST(Mis, SearchReductionsAndCountsAgreeWithBruteForce) {
  for (std::uint64_t i = 0; i < 6000; ++i) {
    SCOPED_TRACE(i);
    const Graph graph = sample_for_search(i, 2 + i % 13, 2 + i % 7);
    const Problem problem = weighed(graph, i);
    const BruteForce expected(problem);
    const MisSearch search = problem.search();
    ASSERT_TRUE(search.proven && is_maximal_independent(graph, search.best_set));
    ASSERT_NEAR(problem.weight_of(search.best_set) / expected.optimum, 1, 2e-12);
    ASSERT_GE(clearly_above(clique_cover_weight(problem)), expected.optimum);

    const Kernel kernel = reduce(problem);
    const std::vector<Vertex> of_kernel = kernel.problem.search().best_set;
    ASSERT_TRUE(expected.best_sets.contains(kernel.lift(of_kernel)));
    ASSERT_NEAR((kernel.gain + kernel.problem.weight_of(of_kernel)) / expected.optimum, 1, 2e-12);

    const SetCounts counts = problem.counts();
    ASSERT_EQ(counts.maximum, expected.best_sets.size());
    ASSERT_EQ(counts.maximal, expected.counts.maximal);
    ASSERT_EQ(counts.independent, expected.counts.independent);
    ASSERT_EQ(counts.summed_sizes, expected.counts.summed_sizes);
    ASSERT_LE(count_sets(graph, i % 6).independent_at_least, expected.counts.independent);
    ASSERT_EQ(all_best_sets(problem), expected.best_sets);
  }
}

TEST(Frontier, AgreesWithBruteForceInAnyOrder) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 1500; ++i) {
    SCOPED_TRACE(i);
    const Graph graph = sample_for_search(i, 2 + i % 13, 2 + i % 7);
    const Problem problem = weighed(graph, i % 4 == 3 ? 0 : i % 4);
    const BruteForce expected(problem);
    std::vector<Vertex> order(graph.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Vertex v) { return base::hash_of(i, v); });

    std::vector<Vertex> set = best_set_by_frontier(problem, order, effort).value();
    std::ranges::sort(set);
    ASSERT_TRUE(expected.best_sets.contains(set));
    const Census census = census_by_frontier(problem, order, 1e-10, effort).value();
    ASSERT_EQ(census.all, expected.counts.independent);
    ASSERT_EQ(census.summed_sizes, expected.counts.summed_sizes);
    ASSERT_EQ(census.best, expected.best_sets.size());

    std::vector<double> counts;
    for (const auto& size : expected.by_size) counts.push_back(size.second);
    ASSERT_EQ(count_by_size(graph).value().from_largest(), counts);
    counts.resize(2);
    ASSERT_EQ(sizes_by_frontier(graph, order, 2, effort).value().from_largest(), counts);
    ASSERT_EQ(count_largest_by_listing(graph, 2, 1000, effort).value().from_largest(), counts);
  }
}

TEST(Frontier, ProvesTheOptimumOfAWideLatticeWithWeights) {
  // A triangular lattice, on which neither the reductions nor a cut help.
  std::vector<Edge> edges = lattice_for_search(40, 12).edges();
  for (Vertex v = 13; v < 480; ++v) {
    if (v % 12 > 0) edges.emplace_back(v - 13, v);
  }
  std::vector<double> weights(480, 1);
  double sublattice = 0;  // Every third site, which is a largest set and gets the larger weight.
  for (Vertex v = 0; v < 480; ++v) {
    if ((v / 12 + v % 12) % 3 == 0) sublattice += weights[v] = 1.01;
  }
  const Problem problem(Graph(480, edges), weights);
  const MisSearch search = problem.search(20'000);
  ASSERT_TRUE(search.proven && is_maximal_independent(problem.graph(), search.best_set));
  EXPECT_NEAR(problem.weight_of(search.best_set), sublattice, 1e-9);
}

TEST(Mis, AnySetOfAKernelLiftsToAnIndependentSetWithTheGain) {
  for (std::uint64_t i = 0; i < 300; ++i) {
    const Problem problem = weighed(sample_for_search(i, 200, 3 + i % 3), i);
    const Kernel kernel = reduce(problem);
    for (const std::vector<Vertex>& set : {{}, made_maximal(kernel.problem.graph(), {})}) {
      const std::vector<Vertex> lifted = kernel.lift(set);
      ASSERT_EQ(graph::induced_subgraph(problem.graph(), lifted).edge_count(), 0) << i;
      ASSERT_GE(clearly_above(problem.weight_of(lifted)),
                kernel.gain + kernel.problem.weight_of(set));
    }
  }
}

TEST(Mis, BranchAndReduceAgreesWithPlainBranchAndBound) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 60; ++i) {
    const double k = (i % 2 == 0 ? 3 : 5) + (i % 4 < 2 ? 0 : 1);
    const Problem problem =
        weighed(graph::random_graph({i % 2 == 0 ? "regular" : "gnm", 90, k, 0, i}).graph, i);
    const MisSearch search = problem.search();
    ASSERT_TRUE(search.proven && is_maximal_independent(problem.graph(), search.best_set));
    const double weight = problem.weight_of(search.best_set);
    ASSERT_FALSE(search_dense(problem, weight * (1 + 1e-11), effort)) << i;
  }
}

TEST(Mis, EqualWeightsChangeNothing) {
  const Graph graph = sample_for_search(1, 40, 5);
  const Problem problem(graph, std::vector(40, 0.1));
  EXPECT_EQ(problem.search().best_set, search_mis(graph).best_set);
  EXPECT_EQ(problem.counts().maximum, count_sets(graph).maximum);
}

// A chain is solved from left to right, by the best sets with and without its last vertex.
TEST(Mis, SolvesALongWeightedChain) {
  const Problem problem = weighed(lattice_for_search(1, 100'000), 3);
  double with = 0;
  double without = 0;
  for (const double weight : problem.weights()) {
    std::tie(with, without) = std::pair(without + weight, std::max(with, without));
  }
  EXPECT_NEAR(reduce(problem).gain / std::max(with, without), 1, 1e-12);
}

TEST(Listing, FindsEachBestSetOfALargerGraphOnce) {
  for (std::uint64_t i = 0; i < 18; ++i) {
    const Problem problem = weighed(sample_for_search(4 * i + 1, 72, 3), i % 3);
    const auto sets = all_best_sets(problem);
    ASSERT_EQ(sets.size(), problem.counts().maximum) << i;
    ASSERT_EQ(std::ranges::adjacent_find(sets), sets.end());
    const double optimum = problem.weight_of(problem.search().best_set);
    for (const std::vector<Vertex>& set : sets) {
      ASSERT_TRUE(is_maximal_independent(problem.graph(), set));
      ASSERT_NEAR(problem.weight_of(set), optimum, 1e-12);
    }
  }
}

TEST(Listing, SaysWhetherThereAreMore) {
  const Graph chain = lattice_for_search(1, 200);  // It has 101 maximum sets.
  std::uint64_t listed = 0;
  const auto count = [&](std::span<const Vertex>) { ++listed; };
  EXPECT_EQ(list_best_sets(chain, 101, count), Listing::complete);
  EXPECT_EQ(list_best_sets(chain, 100, count), Listing::more);
  EXPECT_EQ(list_best_sets(sample_for_search(0, 500, 9), 100, count, 100), Listing::gave_up);
  EXPECT_EQ(listed, 201);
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

TEST(Mis, ACutSolvesBipartiteGraphs) {
  const hpc::Context context;
  Effort effort(1e18, context);
  for (std::uint64_t i = 0; i < 200; ++i) {
    std::vector<Edge> edges = graph::random_graph({"gnm", 30, 4.0 + i % 5, 0, i}).graph.edges();
    std::erase_if(edges, [](const Edge& edge) { return edge.first % 2 == edge.second % 2; });
    const Graph whole(30, edges);
    const Graph graph =
        graph::induced_subgraph(whole, graph::smallest_components_first(whole).back());
    const Problem problem = weighed(graph, i / 5);
    const auto set = bipartite_mis(problem, effort);
    ASSERT_TRUE(set && is_maximal_independent(graph, *set));
    ASSERT_NEAR(problem.weight_of(*set), problem.weight_of(problem.search().best_set), 1e-10);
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
  for (const std::uint64_t kind : {0, 1, 2}) {
    const Problem problem = weighed(sample_for_search(1, 60, 12), kind);
    const SetCounts hurried = problem.counts(2000);
    EXPECT_TRUE(std::isnan(hurried.independent));
    const SetCounts full = problem.counts();
    EXPECT_TRUE(std::isfinite(full.independent));
    EXPECT_EQ(hurried.maximum, full.maximum);
  }
}

// Row by row, the frontier of this strip holds 10⁵ states.
TEST(Counts, GoOnFromTheirCheckpoints) {
  const Graph strip = lattice_for_search(3, 24);
  const std::array problems{weighed(strip, 1), weighed(strip, 6)};
  std::vector<Vertex> order(strip.size());
  std::iota(order.begin(), order.end(), 0);
  const ScratchFolder folder;
  const auto with_stops = [&](const auto& pass) {
    for (int stops = 0; stops < 20; ++stops) {
      std::atomic<bool> stop = false;
      int reports = 0;
      const hpc::Context context{
          .stop_flag = &stop,
          .on_progress = [&](double, std::string_view) { stop = ++reports >= 10; },
          .checkpoint_prefix = folder / "row"};
      try {
        Effort effort(1e10, context);
        const auto counts = pass(effort);
        EXPECT_GE(stops, 2);
        return std::pair(counts.value(), effort.left());
      } catch (const hpc::Interrupted&) {
      }
    }
    throw std::runtime_error("the count makes no progress");
  };
  // The checkpoints of each pass stay, and must not be taken for those of the next.
  for (const Problem& problem : problems) {
    const auto pass = [&](Effort& effort) { return census_by_frontier(problem, order, 0, effort); };
    const auto [census, left] = with_stops(pass);
    EXPECT_EQ(census.all, count_sets(strip).independent);
    EXPECT_EQ(census.heaviest, problem.weight_of(problem.search().best_set));
    const hpc::Context unwatched;
    Effort unbroken(1e10, unwatched);
    EXPECT_EQ(census.best, pass(unbroken).value().best);
    EXPECT_EQ(left, unbroken.left());
  }
  const SizeCounts sizes =
      with_stops([&](Effort& effort) { return sizes_by_frontier(strip, order, 4, effort); }).first;
  std::vector<double> largest_four = count_by_size(strip).value().from_largest();
  largest_four.resize(4);
  EXPECT_EQ(sizes.from_largest(), largest_four);
}

}  // namespace
}  // namespace misca::problem
