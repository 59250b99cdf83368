#pragma once

#include <string_view>

#include "graph/families.hpp"
#include "graph/named.hpp"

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

}  // namespace misca::pca
