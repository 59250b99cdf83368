#pragma once

#include <optional>
#include <span>
#include <vector>

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"
#include "problem/search/set_counter.hpp"
#include "problem/size_counts.hpp"

// What one pass of a Frontier over the vertices in `order` gives. Each returns nothing if the
// effort or the memory does not last. The two counts save checkpoints if the team is one rank.
namespace misca::problem {

/// A best set, in no particular order.
std::optional<std::vector<Vertex>> best_set_by_frontier(const Problem& problem,
                                                        std::span<const Vertex> order,
                                                        Effort& effort);

/// `margin` is that of Census::either.
std::optional<Census> census_by_frontier(const Problem& problem, std::span<const Vertex> order,
                                         double margin, Effort& effort);

/// The counts of the largest `sizes` sizes.
std::optional<SizeCounts> sizes_by_frontier(const Graph& graph, std::span<const Vertex> order,
                                            Vertex sizes, Effort& effort);

}  // namespace misca::problem
