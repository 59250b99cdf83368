#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace misca {

using Vertex = std::uint32_t;
using Edge = std::pair<Vertex, Vertex>;

/// A simple undirected graph on the vertices 0 … size() − 1.
class Graph {
 public:
  Graph() = default;

  /// Drops loops, directions and repeats. Throws InputError if an edge names no vertex.
  Graph(Vertex size, std::span<const Edge> edges);

  Vertex size() const { return static_cast<Vertex>(offsets_.size() - 1); }
  std::size_t edge_count() const { return neighbours_.size() / 2; }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(offsets_[v + 1] - offsets_[v]); }
  Vertex max_degree() const;
  bool adjacent(Vertex u, Vertex v) const;

  /// In increasing order.
  std::span<const Vertex> neighbours(Vertex v) const {
    return {neighbours_.data() + offsets_[v], degree(v)};
  }

  /// Each edge once, as (u, v) with u < v, in increasing order.
  std::vector<Edge> edges() const;

  bool operator==(const Graph&) const = default;

 private:
  std::vector<std::size_t> offsets_{0};
  std::vector<Vertex> neighbours_;
};

}  // namespace misca
