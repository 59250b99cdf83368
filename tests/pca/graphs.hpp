#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <string_view>

#include "graph/families.hpp"
#include "graph/named.hpp"
#include "hpc/random.hpp"
#include "pca/estimates.hpp"

namespace misca::pca {

inline Graph named(std::string_view name) { return graph::named_graph(name).value().graph; }

inline Graph random_graph(const char* family, Vertex n, double k, std::uint64_t instance = 0) {
  return graph::random_graph({family, n, k, 0, instance, 1}).graph;
}

/// Disjoint copies of a graph.
inline Graph copies(const Graph& graph, Vertex count) {
  std::vector<Edge> edges;
  for (Vertex first = 0; first < count * graph.size(); first += graph.size()) {
    for (const auto& [u, v] : graph.edges()) edges.emplace_back(first + u, first + v);
  }
  return {count * graph.size(), edges};
}

/// With random weights from 1 to `levels` tenths, or with real ones if that is 0.
inline problem::Problem with_weights(const Graph& graph, unsigned levels) {
  hpc::RandomStream random(graph.edge_count(), levels);
  std::vector<double> weights(graph.size());
  for (double& weight : weights) {
    weight = levels > 0 ? 0.1 * (1.0 + random.below(levels)) : 0.05 + random.uniform();
  }
  return {graph, weights};
}

// Every comparison with a known value allows four standard errors.

inline void expect_mean(const Mean& mean, double expected) {
  EXPECT_NEAR(mean.value.value(), expected, 4 * mean.error.value() + 1e-12);
}

inline void expect_share(std::uint64_t hits, std::uint64_t runs, double probability) {
  const double expected = probability * runs;
  EXPECT_NEAR(hits, expected, 4 * std::sqrt(expected * (1 - probability)));
}

}  // namespace misca::pca
