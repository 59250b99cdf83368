#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "rydberg/layout/geometry.hpp"

namespace misca::rydberg {

/// Searches the plane for positions of a connected graph with the widest gap (see Geometry), from
/// random starts and from `hint` unless that is empty. The longest edge comes out as 1.
///
/// The widest gap would put adjacent twins in one spot, so edges stay above 0.7, and shorten only
/// as far as a gap over 1.1 needs. The result is the best that was found, and may have conflicts.
/// If the graph is known to have no layout, the search is `brief`.
std::vector<Position> embed_connected(const Graph& graph, std::span<const Position> hint,
                                      std::uint64_t seed, bool brief, const hpc::Context& context);

}  // namespace misca::rydberg
