#include "graph/formats/json_atoms.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::optional<double> json_number(const Json& value) {
  if (value.is_string()) return base::parse_real(value.get_ref<const std::string&>());
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

/// Looks into the objects that libraries wrap attributes in, and those that hold the point.
void take_json_position(std::string_view key, const Json& value, NodePosition& place) {
  if (value.is_object()) {
    for (auto member = value.begin(); member != value.end(); ++member) {
      const bool wraps = member->is_object() &&
                         is_one_of(member.key(), {"data", "attributes", "metadata", "properties"});
      if (wraps || position_key(member.key())) take_json_position(member.key(), *member, place);
    }
  } else if (value.is_array()) {
    const auto is_number = [](const Json& number) { return json_number(number).has_value(); };
    if (value.size() > 3 || position_key(key).value_or(PositionKey()).axis ||
        !std::ranges::all_of(value, is_number))
      return;
    for (const Json& number : value) place.take(key, label_text(&number));
  } else {
    place.take(key, label_text(&value));
  }
}

const Json* filling_of(const Json& value) {
  return find_member(value, {"filling", "filled", "occupied"});
}

/// The micrometres in the unit that an object names.
std::optional<double> stated_unit(const Json& value, const Source& source) {
  const Json* unit = find_attribute(value, {"unit", "units"});
  if (unit == nullptr || !unit->is_string()) return std::nullopt;
  if (const auto micrometres = micrometres_in(label_text(unit))) return micrometres;
  source.fail_at(0, "{} is no known unit of length. Use um or nm, or leave the unit out",
                 excerpt(label_text(unit)));
}

/// `filling` may be null. An atom without a name is labelled by its site, as a machine's results
/// are.
Draft atoms_of_points(const Json& listed_points, const Json* filling, const WeightList& weights,
                      const Source& source, double micrometres = 1) {
  const Json transposed = points_of_axes(listed_points);
  const Json& points = transposed.is_null() ? listed_points : transposed;
  if (!points.is_structured()) source.fail_at(0, "the atoms are no list");
  if (filling != nullptr && (!filling->is_array() || filling->size() != points.size())) {
    source.fail_at(0, "'filling' must have one entry for each site");
  }
  Draft atoms;
  std::vector<std::string> labels;
  for (auto point = points.begin(); point != points.end(); ++point) {
    const Json* name = find_member(unwrapped(*point), {"name", "id", "label", "key"});
    labels.push_back(points.is_object() ? point.key()
                     : name != nullptr  ? label_text(name)
                                        : std::to_string(labels.size()));
  }
  const std::vector<std::string> listed =
      weights.yielding_to(points).texts(labels, 0, source, atoms.weights);
  std::size_t site = 0;
  for (auto point = points.begin(); point != points.end(); ++point, ++site) {
    const NodePosition place = json_position(*point);
    const std::optional<Position> position = place.position();
    const double unit = place.has_unit ? 1 : micrometres;
    if (!position) {
      source.fail_at(0, "atom {}, {}, has no position", site + 1, excerpt(point->dump()));
    }
    const Json* entry = filling != nullptr ? &(*filling)[site] : filling_of(*point);
    const auto filled = entry == nullptr ? 1 : json_number(*entry).value_or(-1);
    if (filled != 0 && filled != 1) source.fail_at(0, "a filling is 0 or 1");
    if (filled == 0) continue;
    const auto [x, y, z] = *position;
    atoms.weights.add(source, atoms.positions.size(), labels[site],
                      listed.empty() ? own_weight(*point) : listed[site], 0);
    atoms.positions.push_back({x * unit, y * unit, z * unit});
    atoms.labels.push_back(std::move(labels[site]));
  }
  return atoms;
}

}  // namespace

NodePosition json_position(const Json& point) {
  NodePosition place;
  take_json_position("pos", point, place);
  return place;
}

bool lists_points(const Json& value) {
  return value.is_structured() && !value.empty() && value.front().is_structured() &&
         json_position(value.front()).position();
}

const Json* find_attribute(const Json& graph, std::initializer_list<std::string_view> names) {
  const Json* own = find_member(graph, names);
  const Json* attributes = find_member(graph, {"graph"});
  return own == nullptr && attributes != nullptr ? find_member(*attributes, names) : own;
}

bool keeps_order(const Json& graph) {
  return label_text(find_attribute(graph, {"keep_order"})) == "true";
}

Draft json_nodes_as_atoms(const Json& graph, const Json& nodes, const WeightList& weights,
                          const Source& source) {
  Draft atoms =
      atoms_of_points(nodes, nullptr, weights, source, stated_unit(graph, source).value_or(1));
  atoms.keeps_order = keeps_order(graph);
  return atoms;
}

const Json* find_points(const Json& value) {
  return find_member(value,
                     {"register", "atoms", "positions", "position", "pos", "coordinates", "coords",
                      "points", "locations", "xy", "atom_positions", "node_positions"});
}

Json points_of_axes(const Json& axes) {
  const bool is_named = axes.is_object() && axes.contains("x") && axes.contains("y");
  const auto is_axis = [&](const Json& axis) {
    return axis.is_array() && axis.size() == axes.front().size() && (is_named || axis.size() > 3);
  };
  Json points;
  if (axes.size() < 2 || axes.size() > 3 || !std::ranges::all_of(axes, is_axis)) return points;
  for (auto axis = axes.begin(); axis != axes.end(); ++axis) {
    for (std::size_t i = 0; i < axis->size(); ++i)
      is_named ? void(points[i][axis.key()] = (*axis)[i]) : points[i].push_back((*axis)[i]);
  }
  return points;
}

std::optional<Draft> json_atoms(const Json& value, const WeightList& outer, const Source& source) {
  const WeightList weights = outer.within(value);
  if (const Json* sites = find_member(value, {"sites"})) {
    constexpr double metre = 1e6;
    return atoms_of_points(*sites, filling_of(value), weights, source,
                           stated_unit(value, source).value_or(metre));
  }
  if (const Json* inner =
          find_member(value, {"setup", "ahs_register", "atom_array", "lattice", "task_ir"})) {
    return json_atoms(*inner, weights, source);
  }
  if (const Json* points = find_points(value)) {
    return find_member(*points, {"sites"}) != nullptr
               ? json_atoms(*points, weights, source)
               : atoms_of_points(*points, filling_of(value), weights, source,
                                 stated_unit(value, source).value_or(1));
  }
  return lists_points(value) ? std::optional(atoms_of_points(value, nullptr, outer, source))
                             : std::nullopt;
}

}  // namespace misca::graph::formats
