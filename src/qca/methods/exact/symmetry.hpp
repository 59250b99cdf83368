#pragma once

#include <vector>

#include "misca/graph.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The image of each vertex.
using VertexMap = std::vector<Vertex>;

/// Generators of the automorphisms that leave the driver and the start as they are. The search is
/// bounded, so on a large graph they may generate only a subgroup.
std::vector<VertexMap> symmetries(const Graph& graph, const Protocol& protocol);

/// The classes of two or more adjacent vertices with the same other neighbours. For two of one
/// class, neither PXP nor a jump touches |u⟩ − |v⟩.
std::vector<std::vector<Vertex>> twin_classes(const Graph& graph);

}  // namespace misca::qca
