#include "graph/formats/atoms.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/labels.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

using AtomCell = std::array<std::int64_t, 3>;
using CelledAtom = std::pair<AtomCell, Vertex>;

/// The atoms in the order of their cubic cells of this side.
std::vector<CelledAtom> sort_into_cells(const std::vector<Position>& positions, double side,
                                        const Source& source) {
  std::vector<CelledAtom> atoms(positions.size());
  for (Vertex v = 0; v < positions.size(); ++v) {
    atoms[v].second = v;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double cell = std::floor(positions[v][axis] / side);
      if (!(std::abs(cell) < 1e12)) {
        source.fail_at(0, "an atom lies more than 1e12 radii from the origin");
      }
      atoms[v].first[axis] = static_cast<std::int64_t>(cell);
    }
  }
  std::ranges::sort(atoms);
  return atoms;
}

void join_near_atoms(Draft& draft, double reach, const Source& source) {
  const std::vector<Position>& positions = draft.positions;
  // The margin keeps neighbours in adjacent cells whatever the division rounds to.
  const std::vector<CelledAtom> atoms = sort_into_cells(positions, 1.001 * reach, source);
  const auto join_if_near = [&](Vertex u, Vertex v) {
    const Position& a = positions[u];
    const Position& b = positions[v];
    if (a == b) {
      source.fail_at(0, "two atoms lie at ({}, {}, {})", a[0], a[1], a[2]);
    }
    if (std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) <= reach) draft.add_edge(source, u, v);
  };
  // Each pair is met from its earlier atom, whose later neighbours lie in five columns of cells.
  constexpr std::array<std::array<int, 2>, 5> columns{{{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}}};
  for (auto atom = atoms.begin(); atom != atoms.end(); ++atom) {
    const auto& [x, y, z] = atom->first;
    for (const auto& [dx, dy] : columns) {
      const AtomCell last{x + dx, y + dy, z + 1};
      auto other = std::lower_bound(atom + 1, atoms.end(), CelledAtom({x + dx, y + dy, z - 1}, 0));
      for (; other != atoms.end() && other->first <= last; ++other)
        join_if_near(atom->second, other->second);
    }
  }
}

}  // namespace

std::optional<double> micrometres_in(std::string_view unit) {
  std::string name = base::lower(unit);
  for (const auto& [sign, plain] : {std::pair("µ", "u"), {"μ", "u"}, {"meter", "metre"}}) {
    if (contains(name, sign)) name.replace(name.find(sign), std::strlen(sign), plain);
  }
  if (name.size() > 2 && name.ends_with('s')) name.pop_back();
  if (is_one_of(name, {"\u00c5", "\u00e5", "\u212b", "angstrom"})) return 1e-4;
  if (is_one_of(name, {"nm", "nanometre"})) return 1e-3;
  if (is_one_of(name, {"um", "micrometre", "micron"})) return 1;
  if (is_one_of(name, {"mm", "millimetre"})) return 1e3;
  if (is_one_of(name, {"cm", "centimetre"})) return 1e4;
  if (is_one_of(name, {"m", "metre"})) return 1e6;
  return std::nullopt;
}

void require_radius(const Source& source) {
  if (source.options.radius > 0) return;
  source.fail_at(0, "it holds positions: give --radius R to join atoms no farther apart than R");
}

Draft join_atoms(Draft draft, const Source& source) {
  require_radius(source);
  const double radius = source.options.radius.value_or(0);
  draft.size = source.checked_vertices(draft.positions.size());
  draft.micrometres = true;
  draft.radius = radius;
  join_near_atoms(draft, radius * (1 + 1e-9), source);
  const std::uint64_t pairs = std::uint64_t{draft.size} * (draft.size - 1) / 2;
  const auto is_at_origin = [&](const Position& p) {
    return std::hypot(p[0], p[1], p[2]) < 1e-3 * radius;
  };
  const bool is_tiny = pairs > 0 && std::ranges::all_of(draft.positions, is_at_origin);
  if ((draft.edges.empty() && draft.size > 1) ||
      (draft.edges.size() == pairs && (draft.size > 4 || is_tiny))) {
    draft.warn(0, "--radius {} joins {} atoms; is it in the unit of the positions?", radius,
               draft.edges.empty() ? "no" : "all");
  }
  LabelTable labels(source);
  for (const std::string& label : std::exchange(draft.labels, {})) labels.add(label);
  if (labels.size() == draft.size && !labels.find("")) assign_vertices(draft, labels);
  return draft;
}

}  // namespace misca::graph::formats
