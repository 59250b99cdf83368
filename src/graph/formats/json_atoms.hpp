#pragma once

#include <optional>

#include "graph/formats/atoms.hpp"
#include "graph/formats/json_weights.hpp"

namespace misca::graph::formats {

/// [x, y], [x, y, z], or an object with those keys or with `pos`. Numbers may be strings.
std::optional<Position> json_position(const Json& point);

/// The atoms of a Pulser register, sequence or layout, a Braket or Bloqade program, or a list or
/// dictionary of points. Nothing if the value is none of those.
std::optional<Draft> json_atoms(const Json& value, const WeightList& outer, const Source& source);

}  // namespace misca::graph::formats
