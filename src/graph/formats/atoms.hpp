#pragma once

#include <string>
#include <vector>

#include "graph/formats/draft.hpp"

namespace misca::graph::formats {

struct Atoms {
  std::vector<Position> positions;  ///< In µm.
  std::vector<std::string> labels;  ///< Left out unless they tell all atoms apart.
  SkippedText skipped;
};

/// Throws InputError, which asks for --radius, if it was not given.
void require_radius(const Source& source);

/// The graph that joins atoms no farther apart than the radius, to a relative 10⁻⁹, so that a
/// lattice keeps the neighbours that lie at the radius itself. Throws InputError if two atoms are
/// in one place.
Draft join_atoms(Atoms atoms, const Source& source);

}  // namespace misca::graph::formats
