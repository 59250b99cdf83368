#pragma once

#include <optional>
#include <vector>

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// What a set must pass to be heavier than `weight` by more than rounding. Without the margin, a
/// search would walk through all the sets that tie.
inline double clearly_above(double weight) { return weight * (1 + 1e-12); }

/// The vertices that are chosen, increasing.
std::vector<Vertex> members_of(const std::vector<bool>& chosen);

/// The independent set with every vertex added that still fits, from the low degrees up. The result
/// is increasing.
std::vector<Vertex> made_maximal(const Graph& graph, const std::vector<Vertex>& set);

/// The price of a greedy cover by cliques, in which the cliques of each vertex cost its weight at
/// least. An independent set meets a clique once, so none is heavier.
double clique_cover_weight(const Problem& problem);

/// A best set by a minimum cut (König and Egerváry), if the graph is bipartite and effort lasts.
/// The graph must be connected.
std::optional<std::vector<Vertex>> bipartite_mis(const Problem& problem, Effort& effort);

}  // namespace misca::problem
