#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "misca/graph.hpp"

namespace misca::problem {

/// Nodes that each of the counts may visit unless told otherwise. A node takes about 100 bytes.
inline constexpr std::uint64_t default_count_effort = 1'000'000;

/// A larger component is counted only if it is so dense that its independent sets are small.
inline constexpr Vertex largest_counted_component = 1024;

/// Each count is exact, or infinity if it is 2⁵³ or more, or NaN if the effort ran out.
struct SetCounts {
  double maximum = 1;       ///< The best sets.
  double maximal = 1;       ///< M.
  double independent = 1;   ///< D, the empty set included.
  double summed_sizes = 0;  ///< Over all D sets, so the pairs (s, s + i). Holds if D is finite.
  double independent_at_least = 1;  ///< A finite lower bound on D, even with no effort.
};

/// Counts by components. Problem::counts tries harder for `maximum`. Not collective; throws
/// hpc::Interrupted if asked to stop.
SetCounts count_sets(const Graph& graph, std::uint64_t effort = default_count_effort,
                     const hpc::Context& context = {});

}  // namespace misca::problem
