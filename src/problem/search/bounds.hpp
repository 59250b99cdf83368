#pragma once

#include <optional>
#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

std::vector<Vertex> by_increasing_degree(const Graph& graph);

/// The size of a greedy cover by cliques, which no independent set exceeds.
int clique_cover_size(const Graph& graph);

/// A maximum independent set by König's theorem, if the graph is bipartite and effort lasts. The
/// graph must be connected.
std::optional<std::vector<Vertex>> bipartite_mis(const Graph& graph, Effort& effort);

}  // namespace misca::problem
