#pragma once

#include <optional>
#include <vector>

#include "graph/search/effort.hpp"
#include "misca/graph.hpp"

namespace misca::graph {

/// The size of a greedy cover by cliques, which no independent set exceeds.
int clique_cover_size(const Graph& graph);

/// A maximum independent set by König's theorem, if the graph is bipartite and effort lasts. The
/// graph must be connected.
std::optional<std::vector<Vertex>> bipartite_mis(const Graph& graph, Effort& effort);

}  // namespace misca::graph
