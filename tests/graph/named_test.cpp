#include "graph/named.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "misca/errors.hpp"

namespace misca::graph {
namespace {

Instance graph_called(std::string_view name) { return named_graph(name).value_or(Instance()); }

TEST(NamedGraphs, HaveTheirSizes) {
  const std::vector<std::tuple<const char*, Vertex, std::size_t>> sizes{
      {"chain:1", 1, 0},         {"chain:1e3", 1000, 999}, {"ring:7", 7, 7},
      {"star:9", 9, 8},          {"complete:6", 6, 15},    {"grid:3x4", 12, 17},
      {"Kings:3X4", 12, 29},     {"petersen", 10, 15},     {"triangular:3x4", 12, 23},
      {"honeycomb:2x3", 12, 13}, {"kagome:2x3", 18, 27},   {"house", 7, 10},
      {"g6:FEznW", 7, 14}};
  for (const auto& [name, vertices, edges] : sizes) {
    const Instance instance = graph_called(name);
    EXPECT_EQ(instance.name, name);
    EXPECT_EQ(instance.graph.size(), vertices) << name;
    EXPECT_EQ(instance.graph.edge_count(), edges) << name;
  }
}

TEST(NamedGraphs, HaveTheirVertexOrder) {
  using Edges = std::vector<Edge>;
  EXPECT_EQ(graph_called("paw").graph.edges(), (Edges{{0, 1}, {1, 2}, {1, 3}, {2, 3}}));
  EXPECT_EQ(graph_called("diamond").graph.edges(), (Edges{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}}));
  EXPECT_EQ(graph_called("star:3").graph.edges(), (Edges{{0, 1}, {0, 2}}));
  EXPECT_EQ(graph_called("grid:2x3").graph.edges(),
            (Edges{{0, 1}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {4, 5}}));
  EXPECT_EQ(graph_called("petersen").graph, graph_called("g6:IheA@GUAo").graph);
}

TEST(NamedGraphs, AreLaidOutAsUnitDiskGraphs) {
  for (const char* name :
       {"chain:5", "ring:3", "ring:4", "ring:11", "star:2", "star:6", "complete:5", "grid:3x4",
        "kings:4x3", "triangular:4x3", "honeycomb:3x4", "kagome:3x3", "paw", "diamond", "house"}) {
    const Instance instance = graph_called(name);
    ASSERT_EQ(instance.positions.size(), instance.graph.size()) << name;
    double shortest = INFINITY;
    double longest_edge = 0;
    double shortest_gap = INFINITY;
    for (Vertex u = 0; u < instance.graph.size(); ++u) {
      for (Vertex v = 0; v < u; ++v) {
        const Position& a = instance.positions[u];
        const Position& b = instance.positions[v];
        const double distance = std::hypot(a[0] - b[0], a[1] - b[1]);
        shortest = std::min(shortest, distance);
        if (instance.graph.adjacent(u, v)) {
          longest_edge = std::max(longest_edge, distance);
        } else {
          shortest_gap = std::min(shortest_gap, distance);
        }
      }
    }
    EXPECT_NEAR(shortest, 1, 1e-12) << name;
    EXPECT_GT(shortest_gap, 1.1 * longest_edge) << name;
  }
}

TEST(NamedGraphs, RefuseBadArgumentsAndLeaveFilesAlone) {
  for (const char* name :
       {"chain:0", "chain:-3", "chain:2.5", "chain:", "ring:2", "grid:3", "grid:3x", "paw:4",
        "g6:", "g6:F", "chain:1e12", "grid:99999x99999", "kagome:9999x9999", "complete:1e6"}) {
    EXPECT_THROW(named_graph(name), InputError) << name;
  }
  for (const char* name : {"chain.txt", "graphs/house", "run:3.col", "-"})
    EXPECT_FALSE(named_graph(name)) << name;
}

}  // namespace
}  // namespace misca::graph
