#pragma once

#include <optional>
#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// The independent set with every vertex added that still fits, from the low degrees up. The result
/// is increasing.
std::vector<Vertex> made_maximal(const Graph& graph, const std::vector<Vertex>& set);

/// The size of a greedy cover by cliques, which no independent set exceeds.
int clique_cover_size(const Graph& graph);

/// A maximum independent set by König's theorem, if the graph is bipartite and effort lasts. The
/// graph must be connected.
std::optional<std::vector<Vertex>> bipartite_mis(const Graph& graph, Effort& effort);

}  // namespace misca::problem
