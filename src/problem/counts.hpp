#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "misca/graph.hpp"

namespace misca::problem {

/// Nodes that each of the counts may visit unless told otherwise.
inline constexpr std::uint64_t default_count_effort = 1'000'000;

inline constexpr Vertex largest_counted_component = 1024;

/// Each count is exact, or infinity if it is 2⁵³ or more, or NaN if the effort ran out.
struct SetCounts {
  double maximum = 1;
  double maximal = 1;
  double independent = 1;  ///< The empty set included.
};

/// Counts by components, and gives up on one that is too large. Not collective; throws
/// hpc::Interrupted if asked to stop.
SetCounts count_sets(const Graph& graph, std::uint64_t effort = default_count_effort,
                     const hpc::Context& context = {});

}  // namespace misca::problem
