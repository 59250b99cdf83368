#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "misca/graph.hpp"

namespace misca::graph {

using Position = std::array<double, 3>;

/// A graph with what its source says about it.
struct Instance {
  Graph graph;
  std::string name;                 ///< As the `graph` column shows it.
  std::vector<std::string> labels;  ///< By vertex. Empty means 0, 1, 2, …
  std::vector<Position> positions;  ///< By vertex, with z = 0 in a plane. Empty if there are none.
  bool micrometres = false;         ///< Whether positions are real ones, or only a shape.
  std::optional<double> radius;     ///< If reading made the edges, by joining atoms.
  std::vector<double> weights;      ///< By vertex, and positive. Empty unless they were asked for.

  std::string label(Vertex v) const { return labels.empty() ? std::to_string(v) : labels[v]; }
};

}  // namespace misca::graph
