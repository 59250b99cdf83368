#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "misca/graph.hpp"

namespace misca::graph {

/// The vertices of each connected component, increasing within and between components.
std::vector<std::vector<Vertex>> components(const Graph& graph);

/// The same in order of size.
std::vector<std::vector<Vertex>> smallest_components_first(const Graph& graph);

/// The graph on `vertices`, which must be increasing. Its vertex i is vertices[i].
Graph induced_subgraph(const Graph& graph, std::span<const Vertex> vertices);

/// Throws InputError if the complement has more edges than a graph may have.
Graph complement(const Graph& graph);

/// A hash of the vertex count and the edges, the same on every machine.
std::uint64_t fingerprint(const Graph& graph);

}  // namespace misca::graph
