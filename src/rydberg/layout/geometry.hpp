#pragma once

#include <limits>
#include <span>
#include <vector>

#include "graph/instance.hpp"

namespace misca::rydberg {

using graph::Position;

double distance(const Position& a, const Position& b);

/// What the distances between placed vertices say about a graph, in the positions' own unit.
struct Geometry {
  /// Measures every pair.
  Geometry(const Graph& graph, std::span<const Position> positions);

  double longest_edge = 0;  ///< Without edges, the closest pair stands in for it.
  Edge longest_pair;
  double closest = std::numeric_limits<double>::infinity();  ///< 1 for a single vertex.
  Position corner{};                                         ///< The least x, y and z.
  Position extent{};

  /// The shortest distance between non-neighbours over the longest edge. Infinite if the graph
  /// lacks one or the other.
  double gap = std::numeric_limits<double>::infinity();

  /// Pairs in one spot, and non-neighbours no farther apart than the longest edge, closest first.
  /// The positions realise the graph if there are none.
  std::vector<Edge> conflicts;
};

}  // namespace misca::rydberg
