#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

// Branch and bound on bit sets, with covers by cliques as the bound.
namespace misca::problem {

/// Whether the graph is small or dense enough for this search to be the quicker one.
bool suits_bit_sets(const Graph& graph);

/// Calls visit(set, weight) for each independent set heavier than `to_beat`, while effort lasts.
/// What it returns is the weight to beat from then on.
void for_heavier_sets(const Problem& problem, double to_beat, Effort& effort,
                      const std::function<double(std::span<const Vertex>, double)>& visit);

/// The heaviest of those that it finds.
std::optional<std::vector<Vertex>> search_dense(const Problem& problem, double to_beat,
                                                Effort& effort);

}  // namespace misca::problem
