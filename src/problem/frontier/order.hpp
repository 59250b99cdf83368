#pragma once

#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// An order of the vertices of a connected graph in which few of the earlier ones ever have
/// neighbours among the later ones: a path decomposition of small width. It is the narrowest of
/// several guesses, and depends on the graph alone.
std::vector<Vertex> narrow_order(const Graph& graph, Effort& effort);

}  // namespace misca::problem
