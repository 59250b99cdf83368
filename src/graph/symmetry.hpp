#pragma once

#include <span>
#include <vector>

#include "misca/graph.hpp"

namespace misca::graph {

/// The image of each vertex.
using VertexMap = std::vector<Vertex>;

/// Generators of the automorphisms that keep each of these classes of vertices, which must cover
/// the graph. If that takes more than `most`, they generate a subgroup. Thread-safe.
std::vector<VertexMap> automorphisms(const Graph& graph,
                                     std::span<const std::vector<Vertex>> classes,
                                     std::size_t most);

}  // namespace misca::graph
