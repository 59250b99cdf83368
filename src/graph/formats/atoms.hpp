#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

struct Atoms {
  std::vector<Position> positions;  ///< In µm.
  std::vector<std::string> labels;  ///< Left out unless they tell all atoms apart.
  SkippedText skipped;
};

/// Of a unit of length, by its symbol or its name.
std::optional<double> micrometres_in(std::string_view unit);

/// Throws InputError, which asks for --radius, if it was not given.
void require_radius(const Source& source);

/// The graph that joins atoms no farther apart than the radius, to a relative 10⁻⁹, so that a
/// lattice keeps the neighbours that lie at the radius itself. Throws InputError if two atoms are
/// in one place.
Draft join_atoms(Atoms atoms, const Source& source);

}  // namespace misca::graph::formats
