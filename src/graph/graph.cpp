#include "misca/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "misca/errors.hpp"

namespace misca {

Graph::Graph(Vertex size, std::span<const Edge> edges) : offsets_(std::size_t{size} + 1) {
  for (const auto& [u, v] : edges) {
    if (u >= size || v >= size) {
      throw InputError(fmt::format("the edge {}-{} leaves a graph of {} vertices", u, v, size));
    }
    if (u == v) continue;
    ++offsets_[u];
    ++offsets_[v];
  }
  // Each offset starts at the end of its list and is at the start once the list is filled.
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  neighbours_.resize(offsets_.back());
  for (const auto& [u, v] : edges) {
    if (u == v) continue;
    neighbours_[--offsets_[u]] = v;
    neighbours_[--offsets_[v]] = u;
  }

  std::size_t kept = 0;
  for (Vertex v = 0; v < size; ++v) {
    const std::span list(neighbours_.data() + offsets_[v], degree(v));
    std::sort(list.begin(), list.end());
    offsets_[v] = kept;
    for (const Vertex u : list) {
      if (kept == offsets_[v] || neighbours_[kept - 1] != u) neighbours_[kept++] = u;
    }
  }
  offsets_.back() = kept;
  neighbours_.resize(kept);
  neighbours_.shrink_to_fit();
}

Vertex Graph::max_degree() const {
  Vertex largest = 0;
  for (Vertex v = 0; v < size(); ++v) largest = std::max(largest, degree(v));
  return largest;
}

bool Graph::adjacent(Vertex u, Vertex v) const {
  const auto list = neighbours(u);
  return std::binary_search(list.begin(), list.end(), v);
}

std::vector<Edge> Graph::edges() const {
  std::vector<Edge> result;
  result.reserve(edge_count());
  for (Vertex u = 0; u < size(); ++u) {
    for (const Vertex v : neighbours(u)) {
      if (u < v) result.emplace_back(u, v);
    }
  }
  return result;
}

}  // namespace misca
