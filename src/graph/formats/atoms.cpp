#include "graph/formats/atoms.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "graph/formats/labels.hpp"
#include "graph/formats/rounding.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

using AtomCell = std::array<std::int64_t, 3>;
using CelledAtom = std::pair<AtomCell, Vertex>;

/// A radius may give so many edges, and `edges_per_atom` more for each atom.
constexpr std::uint64_t free_radius_edges = 20'000'000;
constexpr std::uint64_t edges_per_atom = 100;

constexpr std::string_view doubt_of_unit = "is it in the unit of the positions?";

/// The atoms in the order of their cubic cells of this side.
std::vector<CelledAtom> sort_into_cells(const std::vector<Position>& positions, double side,
                                        const Source& source) {
  std::vector<CelledAtom> atoms(positions.size());
  for (Vertex v = 0; v < positions.size(); ++v) {
    atoms[v].second = v;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double cell = std::floor(positions[v][axis] / side);
      if (!(std::abs(cell) < 1e12)) {
        source.fail_at(0, "an atom lies more than 1e12 times --radius from the origin; {}",
                       doubt_of_unit);
      }
      atoms[v].first[axis] = static_cast<std::int64_t>(cell);
    }
  }
  std::ranges::sort(atoms);
  return atoms;
}

/// Calls `visit` with each pair no farther apart than `reach`, and its distance.
template <class Visit>
void visit_near_pairs(const std::vector<Position>& positions, double reach, const Source& source,
                      Visit visit) {
  // The margin keeps neighbours in adjacent cells whatever the division rounds to.
  const std::vector<CelledAtom> atoms = sort_into_cells(positions, 1.001 * reach, source);
  std::uint64_t pairs = 0;
  // Each pair is met from its earlier atom, whose later neighbours lie in five columns of cells.
  constexpr std::array<std::array<int, 2>, 5> columns{{{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}}};
  for (auto atom = atoms.begin(); atom != atoms.end(); ++atom) {
    const auto& [x, y, z] = atom->first;
    const Position& a = positions[atom->second];
    for (const auto& [dx, dy] : columns) {
      const AtomCell last{x + dx, y + dy, z + 1};
      auto other = std::lower_bound(atom + 1, atoms.end(), CelledAtom({x + dx, y + dy, z - 1}, 0));
      for (; other != atoms.end() && other->first <= last; ++other) {
        const Position& b = positions[other->second];
        if (a == b) source.fail_at(0, "two atoms lie at ({}, {}, {})", a[0], a[1], a[2]);
        const double distance = std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
        if (distance <= reach) ++pairs, visit(atom->second, other->second, distance);
      }
    }
    if (const std::uint64_t met = atom - atoms.begin() + 1;
        pairs > free_radius_edges + edges_per_atom * met) {
      source.fail_at(0,
                     "--radius {} joins an atom to about {} others; {} The limit is {} edges and "
                     "{} more for each atom",
                     source.options.radius.value_or(0), pairs / met, doubt_of_unit,
                     free_radius_edges, edges_per_atom);
    }
  }
}

/// Rounding throws the pairs that lie at the radius to both sides of it. Those just beyond are
/// joined if they stand out as a shell of a lattice does: in a random cloud, ten times the margin
/// holds ten times the pairs.
void join_near_atoms(Draft& draft, double radius, const Source& source) {
  constexpr double shell_width = 10;
  const Rounding rounding(draft.positions);
  const double widest_margin = std::min(0.015 * radius, rounding.largest_error());
  std::vector<Edge> doubtful;
  std::size_t farther = 0;
  double longest = 0;
  const auto sort_pair = [&](Vertex u, Vertex v, double distance) {
    if (distance <= radius * (1 + 1e-9)) return draft.add_edge(source, u, v);
    const double margin =
        std::min(widest_margin, rounding.error(draft.positions[u], draft.positions[v]));
    if (distance < radius + 0.999 * margin) {
      doubtful.emplace_back(u, v);
      longest = std::max(longest, distance);
    } else if (distance < radius + shell_width * margin) {
      ++farther;
    }
  };
  visit_near_pairs(draft.positions, radius * (1 + 1e-9) + shell_width * widest_margin, source,
                   sort_pair);
  if (doubtful.empty()) return;
  // Coarser coordinates, such as whole numbers, are more likely exact than rounded.
  const bool joins = doubtful.size() > farther && rounding.last_decimal() < 0.0101 * radius;
  draft.warn(0,
             "{} {} beyond --radius {} by less than the precision of the coordinates, at up to "
             "{:.9g}, and {} {}; a radius clear of all distances leaves no doubt",
             counted(doubtful.size(), "pair"), doubtful.size() == 1 ? "lies" : "lie", radius,
             longest, doubtful.size() == 1 ? "was" : "were", joins ? "joined" : "left apart");
  if (!joins) return;
  for (const auto& [u, v] : doubtful) draft.add_edge(source, u, v);
}

void compare_with_radius(Draft& draft, double radius, const Source& source) {
  Draft near{.positions = draft.positions};
  join_near_atoms(near, radius, source);
  const std::vector<Edge> own = Graph(draft.size, draft.edges).edges();
  const std::vector<Edge> joined = Graph(draft.size, near.edges).edges();
  const auto report = [&](const auto& these, const auto& others, std::string_view what) {
    std::vector<Edge> extra;
    std::ranges::set_difference(these, others, std::back_inserter(extra));
    if (extra.empty()) return;
    const auto name = [&](Vertex v) {
      return excerpt(draft.labels.empty() ? std::to_string(v) : draft.labels[v]);
    };
    draft.warn(0, "its edges and positions disagree: {} --radius {} in {}, such as {} and {}", what,
               radius, counted(extra.size(), "pair"), name(extra[0].first), name(extra[0].second));
  };
  report(own, joined, "an edge is longer than");
  report(joined, own, "no edge joins atoms within");
}

}  // namespace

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
  join_near_atoms(draft, radius, source);
  const std::uint64_t pairs = std::uint64_t{draft.size} * (draft.size - 1) / 2;
  const auto is_at_origin = [&](const Position& p) {
    return std::hypot(p[0], p[1], p[2]) < 1e-3 * radius;
  };
  const bool is_tiny = pairs > 0 && std::ranges::all_of(draft.positions, is_at_origin);
  if ((draft.edges.empty() && draft.size > 1) ||
      (draft.edges.size() == pairs && (draft.size > 4 || is_tiny))) {
    draft.warn(0, "--radius {} joins {} atoms; {}", radius, draft.edges.empty() ? "no" : "all",
               doubt_of_unit);
  }
  LabelTable labels(source);
  for (const std::string& label : std::exchange(draft.labels, {})) labels.add(label);
  if (labels.size() == draft.size && !labels.find("")) assign_vertices(draft, labels);
  return draft;
}

Draft join_or_compare_nodes(Draft draft, const Source& source) {
  const std::optional<double>& radius = source.options.radius;
  if (draft.positions.empty()) return draft;
  if (draft.edges.empty()) {
    if (radius) return join_atoms(std::move(draft), source);
    if (draft.size > 1) draft.warn(0, "it has positions and no edges; --radius R joins the atoms");
  } else if (radius) {
    try {
      compare_with_radius(draft, *radius, source);
    } catch (const InputError& error) {  // The positions may be a mere drawing.
      draft.warn(0, "its edges and positions disagree{}",
                 std::string_view(error.what()).substr(source.text.name().size()));
    }
  }
  return draft;
}

}  // namespace misca::graph::formats
