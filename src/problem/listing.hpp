#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"
#include "problem/size_counts.hpp"

namespace misca::problem {

enum class Listing {
  complete,
  more,     ///< There is a best set beyond the limit.
  gave_up,  ///< The effort ran out, so there may be more.
};

/// Finds the optimum, and calls `visit` for each best set up to `limit` of them, in an order that
/// depends on the problem alone. A set is increasing, and none is stored. `effort` bounds the
/// work from one set to the next. Not collective; throws hpc::Interrupted.
Listing list_best_sets(const Problem& problem, std::uint64_t limit,
                       const std::function<void(std::span<const Vertex>)>& visit,
                       std::uint64_t effort = default_mis_effort, const hpc::Context& context = {});

/// Their number by the same listing, or NaN if `effort` does not last for all of it.
double count_by_listing(const Problem& problem, std::uint64_t effort, const hpc::Context& context);

/// The numbers of sets of the largest `sizes` sizes, after a search within `nodes`. Bounds skip
/// most sets, so this reaches graphs without any structure, if those sets are few.
std::optional<SizeCounts> count_largest_by_listing(const Graph& graph, Vertex sizes,
                                                   std::uint64_t nodes, Effort& effort);

}  // namespace misca::problem
