#include "rydberg/layout/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "graph/operations.hpp"
#include "rydberg/layout/embedding.hpp"
#include "rydberg/layout/obstruction.hpp"

namespace misca::rydberg {
namespace {

/// Embeds each component, and sets them in rows that make about a square.
std::vector<Position> embed_components(const graph::Instance& instance, std::uint64_t seed,
                                       bool brief, const hpc::Context& context) {
  constexpr double margin = 3;  // In longest edges: components couple by under V/700.
  const double row_width = margin * std::sqrt(instance.graph.size());
  std::vector<Position> positions(instance.graph.size());
  double x = 0;
  double y = 0;
  double row_height = 0;
  for (const std::vector<Vertex>& vertices : graph::components(instance.graph)) {
    const Graph component = graph::induced_subgraph(instance.graph, vertices);
    std::vector<Position> hint;
    if (!instance.positions.empty()) {
      for (const Vertex v : vertices) hint.push_back(instance.positions[v]);
    }
    const std::vector<Position> found = embed_connected(component, hint, seed, brief, context);
    const Geometry box(component, found);
    if (x > 0 && x + box.extent[0] > row_width) {
      y += row_height + margin;
      x = row_height = 0;
    }
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      positions[vertices[i]] = {x + found[i][0] - box.corner[0], y + found[i][1] - box.corner[1],
                                0};
    }
    x += box.extent[0] + margin;
    row_height = std::max(row_height, box.extent[1]);
  }
  return positions;
}

std::string name_vertices(const graph::Instance& instance, const std::vector<Vertex>& vertices,
                          std::string_view separator) {
  std::string names;
  for (const Vertex v : vertices) {
    if (!names.empty()) names += separator;
    names += base::printable(instance.label(v));
  }
  return names;
}

std::string name_conflicts(const graph::Instance& instance, const std::vector<Position>& positions,
                           const Geometry& geometry) {
  constexpr std::size_t shown = 8;
  const auto name = [&](Edge pair) {
    return fmt::format("{} ({:.4g})", name_vertices(instance, {pair.first, pair.second}, "-"),
                       distance(positions[pair.first], positions[pair.second]));
  };
  std::string text = "these pairs conflict";
  if (instance.graph.edge_count() > 0) {
    text += fmt::format(", being no farther apart than the edge {}", name(geometry.longest_pair));
  }
  const std::size_t count = geometry.conflicts.size();
  for (std::size_t i = 0; i < std::min(count, shown); ++i) {
    text += (i == 0 ? ": " : ", ") + name(geometry.conflicts[i]);
  }
  return count > shown ? fmt::format("{} and {} more", text, count - shown) : text;
}

Layout search_layout(const graph::Instance& instance, std::uint64_t seed,
                     const hpc::Context& context) {
  const std::optional<Obstruction> proof = find_obstruction(instance.graph);
  Layout layout{.positions = embed_components(instance, seed, proof.has_value(), context),
                .searched = true};
  const Geometry geometry(instance.graph, layout.positions);
  if (geometry.conflicts.empty()) return layout;
  if (proof) {
    layout.verdict = Layout::Verdict::impossible;
    layout.remark = fmt::format(
        "no layout in the plane exists: {} cannot all be next to {} and apart from each other",
        name_vertices(instance, proof->leaves, ", "),
        name_vertices(instance, proof->hubs, " and to its non-neighbour "));
  } else {
    layout.verdict = Layout::Verdict::not_found;
    layout.remark =
        "the search found no layout in the plane, which does not prove that none exists";
  }
  layout.remark += "; in the best attempt " + name_conflicts(instance, layout.positions, geometry);
  return layout;
}

}  // namespace

Layout lay_out(const graph::Instance& instance, LayoutSource source, std::uint64_t seed,
               const hpc::Context& context) {
  if (source == LayoutSource::given && instance.positions.empty()) {
    return {.verdict = Layout::Verdict::impossible, .remark = "the graph comes without positions"};
  }
  if (source == LayoutSource::search || instance.positions.empty()) {
    return search_layout(instance, seed, context);
  }
  Layout given{.positions = instance.positions, .micrometres = instance.micrometres};
  const Geometry geometry(instance.graph, given.positions);
  if (geometry.conflicts.empty()) return given;
  given.verdict = Layout::Verdict::impossible;
  given.remark = "at the given positions " + name_conflicts(instance, given.positions, geometry);
  if (source == LayoutSource::given || instance.micrometres) return given;

  Layout searched = search_layout(instance, seed, context);
  if (searched.remark.empty()) searched.remark = "A layout was searched for, since " + given.remark;
  return searched;
}

}  // namespace misca::rydberg
