#pragma once

#include <span>

#include "misca/graph.hpp"

namespace misca::problem {

/// Whether `set` holds different vertices of the graph, no two adjacent, and none can be added.
bool is_maximal_independent(const Graph& graph, std::span<const Vertex> set);

/// Throws std::logic_error if not. Every heuristic checks its result so.
void require_maximal_independent(const Graph& graph, std::span<const Vertex> set);

}  // namespace misca::problem
