#pragma once

#include <optional>
#include <string_view>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

/// Of a unit of length, by its symbol or its name.
std::optional<double> micrometres_in(std::string_view unit);

/// Throws InputError, which asks for --radius, if it was not given.
void require_radius(const Source& source);

/// Joins atoms no farther apart than the radius, to a relative 10⁻⁹, so that a lattice keeps the
/// neighbours that lie at the radius itself. The draft comes with positions in µm, and with labels,
/// which stay if they tell all atoms apart. Throws InputError if two atoms are in one place.
Draft join_atoms(Draft draft, const Source& source);

}  // namespace misca::graph::formats
