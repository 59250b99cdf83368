#include "graph/operations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/hash.hpp"
#include "graph/limits.hpp"
#include "misca/errors.hpp"

namespace misca::graph {

std::vector<std::vector<Vertex>> components(const Graph& graph) {
  std::vector<std::vector<Vertex>> result;
  std::vector<bool> seen(graph.size());
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    std::vector<Vertex> members{root};
    for (std::size_t next = 0; next < members.size(); ++next) {
      for (const Vertex v : graph.neighbours(members[next])) {
        if (!seen[v]) members.push_back(v);
        seen[v] = true;
      }
    }
    std::sort(members.begin(), members.end());
    result.push_back(std::move(members));
  }
  return result;
}

std::vector<std::vector<Vertex>> smallest_components_first(const Graph& graph) {
  std::vector<std::vector<Vertex>> parts = components(graph);
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  return parts;
}

Graph induced_subgraph(const Graph& graph, std::span<const Vertex> vertices) {
  std::vector<Edge> edges;
  for (Vertex i = 0; i < vertices.size(); ++i) {
    for (const Vertex v : graph.neighbours(vertices[i])) {
      const auto found = std::lower_bound(vertices.begin() + i, vertices.end(), v);
      if (found != vertices.end() && *found == v) edges.emplace_back(i, found - vertices.begin());
    }
  }
  return {static_cast<Vertex>(vertices.size()), edges};
}

Graph complement(const Graph& graph) {
  const std::uint64_t n = graph.size();
  const std::uint64_t count = n * (n - 1) / 2 - graph.edge_count();
  if (count > max_edges) {
    throw InputError(
        fmt::format("the complement has {} edges, and the limit is {}", count, max_edges));
  }
  std::vector<Edge> edges;
  edges.reserve(count);
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = u + 1; v < n; ++v) {
      if (!graph.adjacent(u, v)) edges.emplace_back(u, v);
    }
  }
  return {graph.size(), edges};
}

std::uint64_t fingerprint(const Graph& graph) {
  std::uint64_t hash = base::hash_of(graph.size());
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) hash = base::hash_of(hash, u, v);
    }
  }
  return hash;
}

}  // namespace misca::graph
