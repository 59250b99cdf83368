#pragma once

#include <optional>
#include <vector>

#include "misca/graph.hpp"

namespace misca::rydberg {

/// An induced subgraph that no points in a plane realise. The hubs are not adjacent, nor are any
/// two leaves, and each leaf is adjacent to each hub.
///
/// One hub with six leaves: two leaves lie within 60° as seen from the hub, and so are as close as
/// an edge. Two hubs with three leaves: the lens that both hubs reach splits along the line between
/// them into halves that are each no wider than an edge.
struct Obstruction {
  std::vector<Vertex> hubs;
  std::vector<Vertex> leaves;
};

/// Looks for one with bounded effort. Finding none proves nothing.
std::optional<Obstruction> find_obstruction(const Graph& graph);

}  // namespace misca::rydberg
