#include "rydberg/layout/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace misca::rydberg {

double distance(const Position& a, const Position& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

Geometry::Geometry(const Graph& graph, std::span<const Position> positions) {
  const auto length = [&](Edge pair) {
    return distance(positions[pair.first], positions[pair.second]);
  };
  for (const Edge& edge : graph.edges()) {
    if (length(edge) < longest_edge) continue;
    longest_edge = length(edge);
    longest_pair = edge;
  }
  // The margin keeps a tie, such as the rim of a hexagon with its centre, from passing by rounding.
  const double reach = longest_edge * (1 + 1e-9);
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = u + 1; v < graph.size(); ++v) {
      const double apart = length({u, v});
      const bool adjacent = graph.adjacent(u, v);
      closest = std::min(closest, apart);
      if (!adjacent && longest_edge > 0) gap = std::min(gap, apart / longest_edge);
      if (apart <= (adjacent ? 1e-9 * reach : reach)) conflicts.emplace_back(u, v);
    }
  }
  std::ranges::stable_sort(conflicts, {}, length);
  if (graph.size() < 2) closest = 1;
  if (graph.edge_count() == 0) longest_edge = closest;

  for (std::size_t axis = 0; axis < 3 && !positions.empty(); ++axis) {
    const auto [low, high] =
        std::ranges::minmax(positions, {}, [&](const Position& place) { return place[axis]; });
    corner[axis] = low[axis];
    extent[axis] = high[axis] - low[axis];
  }
}

}  // namespace misca::rydberg
