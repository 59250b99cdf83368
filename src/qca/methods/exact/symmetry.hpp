#pragma once

#include <vector>

#include "graph/symmetry.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

using graph::VertexMap;

/// Generators of the automorphisms that leave the weights, the driver and the start as they are. On
/// a large graph they may generate only a subgroup.
std::vector<VertexMap> symmetries(const Problem& problem, const Protocol& protocol);

/// The classes of two or more adjacent vertices with the same weight and other neighbours. For two
/// of one class, neither PXP nor a jump touches |u⟩ − |v⟩.
std::vector<std::vector<Vertex>> twin_classes(const Problem& problem);

}  // namespace misca::qca
