#pragma once

#include <optional>
#include <string_view>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

/// Throws InputError, which asks for --radius, if it was not given.
void require_radius(const Source& source);

/// Joins atoms no farther apart than the radius. A lattice keeps the neighbours that lie at the
/// radius itself, also where its coordinates are rounded. The draft comes with positions in µm, and
/// with labels, which stay if they tell all atoms apart. Throws InputError if two atoms are in one
/// place, or if the radius gives absurdly many edges.
Draft join_atoms(Draft draft, const Source& source);

/// For a graph whose nodes may have positions. With a radius they give the edges if there are none,
/// and are otherwise compared with them.
Draft join_or_compare_nodes(Draft draft, const Source& source);

}  // namespace misca::graph::formats
