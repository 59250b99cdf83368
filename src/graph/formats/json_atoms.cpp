#include "graph/formats/json_atoms.hpp"

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::optional<double> json_number(const Json& value) {
  if (value.is_string()) return base::parse_real(value.get_ref<const std::string&>());
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

const Json* filling_of(const Json& value) {
  return find_member(value, {"filling", "filled", "occupied"});
}

/// The micrometres in the unit that an object names.
std::optional<double> stated_unit(const Json& value, const Source& source) {
  const Json* unit = find_member(value, {"unit", "units"});
  if (unit == nullptr || !unit->is_string()) return std::nullopt;
  if (const auto micrometres = micrometres_in(label_text(unit))) return micrometres;
  source.fail_at(0, "{} is no known unit of length. Use um or nm, or leave the unit out",
                 excerpt(label_text(unit)));
}

/// `filling` may be null. An atom without a name is labelled by its site, as a machine's results
/// are.
Draft atoms_of_points(const Json& points, const Json* filling, const WeightList& weights,
                      const Source& source, double micrometres = 1) {
  if (!points.is_structured()) source.fail_at(0, "the atoms are no list");
  if (filling != nullptr && (!filling->is_array() || filling->size() != points.size())) {
    source.fail_at(0, "'filling' must have one entry for each site");
  }
  Draft atoms;
  std::vector<std::string> labels;
  for (auto point = points.begin(); point != points.end(); ++point) {
    const Json* name = find_member(*point, {"name", "id", "label"});
    labels.push_back(points.is_object() ? point.key()
                     : name != nullptr  ? label_text(name)
                                        : std::to_string(labels.size()));
  }
  const std::vector<std::string> listed =
      weights.yielding_to(points).texts(labels, 0, source, atoms.weights);
  std::size_t site = 0;
  for (auto point = points.begin(); point != points.end(); ++point, ++site) {
    const auto position = json_position(*point);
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
    atoms.positions.push_back({x * micrometres, y * micrometres, z * micrometres});
    atoms.labels.push_back(std::move(labels[site]));
  }
  return atoms;
}

}  // namespace

std::optional<Position> json_position(const Json& point) {
  const Json* list = point.is_array() ? &point : find_member(point, {"pos", "position"});
  if (list != nullptr && list->is_array() && list->size() > 3) return std::nullopt;
  Position position{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Json* value = nullptr;
    if (list != nullptr && list->is_array()) {
      value = axis < list->size() ? &(*list)[axis] : nullptr;
    } else {
      value =
          find_member(list == nullptr ? point : *list, {std::string_view("xyz").substr(axis, 1)});
    }
    if (value == nullptr && axis == 2) break;
    const auto number = value == nullptr ? std::nullopt : json_number(*value);
    if (!number) return std::nullopt;
    position[axis] = *number;
  }
  return position;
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
  if (const Json* points = find_member(
          value, {"register", "atoms", "positions", "coordinates", "coords", "points"})) {
    return find_member(*points, {"sites"}) != nullptr
               ? json_atoms(*points, weights, source)
               : atoms_of_points(*points, filling_of(value), weights, source,
                                 stated_unit(value, source).value_or(1));
  }
  const bool points = value.is_structured() && !value.empty() && json_position(value.front());
  return points ? std::optional(atoms_of_points(value, nullptr, outer, source)) : std::nullopt;
}

}  // namespace misca::graph::formats
