#pragma once

#include <optional>

#include "graph/formats/atoms.hpp"
#include "graph/formats/json_weights.hpp"
#include "graph/formats/position_keys.hpp"

namespace misca::graph::formats {

/// Of [x, y], [x, y, z], or an object with those keys or with one such as `pos`. Numbers and whole
/// points may be strings.
NodePosition json_position(const Json& point);

/// Whether it is a list or a dictionary whose first item has a position.
bool lists_points(const Json& value);

/// A member of a graph, or of the attributes under its key `graph`. Null if there is none.
const Json* find_attribute(const Json& graph, std::initializer_list<std::string_view> names);

/// Whether the graph's `keep_order` asks for its vertices in the order of its nodes.
bool keeps_order(const Json& graph);

/// The nodes of a graph without edges, each with a position.
Draft json_nodes_as_atoms(const Json& graph, const Json& nodes, const WeightList& weights,
                          const Source& source);

/// The member that lists the positions of all atoms, or null.
const Json* find_points(const Json& value);

/// The points of [[x…], [y…]] with over three in a row, or of {"x": […], "y": […]}. Else null.
Json points_of_axes(const Json& axes);

/// The atoms of a Pulser register, sequence or layout, a Braket or Bloqade program, or a list or
/// dictionary of points. Nothing if the value is none of those.
std::optional<Draft> json_atoms(const Json& value, const WeightList& outer, const Source& source);

}  // namespace misca::graph::formats
