#include "graph/named.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "base/text.hpp"
#include "graph/formats/readers.hpp"
#include "graph/lattices.hpp"
#include "graph/limits.hpp"
#include "misca/errors.hpp"

namespace misca::graph {
namespace {

Vertex named_size(std::string_view text) {
  const auto size = base::parse_real(text);
  if (!size || *size < 1 || *size != std::floor(*size)) {
    throw InputError("a size must be a whole number from 1, as in chain:7 or grid:3x4");
  }
  if (*size > max_vertices) throw InputError(fmt::format("the limit is {} vertices", max_vertices));
  return static_cast<Vertex>(*size);
}

/// The corners of a regular polygon about the origin.
std::vector<Position> polygon_corners(Vertex corners, double radius) {
  std::vector<Position> positions;
  for (Vertex v = 0; v < corners; ++v) {
    const double angle = 2 * std::numbers::pi * v / corners;
    positions.push_back({radius * std::cos(angle), radius * std::sin(angle), 0});
  }
  return positions;
}

std::vector<Position> polygon_of_unit_side(Vertex corners) {
  return polygon_corners(corners, corners == 1 ? 0 : 0.5 / std::sin(std::numbers::pi / corners));
}

Instance named_lattice(const Lattice& lattice, Vertex rows, Vertex columns) {
  const std::uint64_t size = std::uint64_t{rows} * columns * lattice.basis.size();
  if (size > max_vertices) throw InputError(fmt::format("the limit is {} vertices", max_vertices));
  std::vector<std::uint64_t> sites(size);
  std::iota(sites.begin(), sites.end(), 0);
  return lattice.occupy(sites, columns);
}

Instance named_rectangle(const Lattice& lattice, std::string_view sides) {
  const std::string text = base::lower(sides);
  const auto sizes = base::split(text, 'x');
  if (sizes.size() != 2) throw InputError("give rows and columns, as in grid:3x4");
  return named_lattice(lattice, named_size(sizes[0]), named_size(sizes[1]));
}

Instance named_ring(Vertex size) {
  if (size < 3) throw InputError("a ring has at least 3 vertices");
  std::vector<Edge> edges;
  for (Vertex v = 0; v < size; ++v) edges.emplace_back(v, (v + 1) % size);
  return {.graph = Graph(size, edges), .positions = polygon_of_unit_side(size)};
}

Instance named_star(Vertex size) {
  std::vector<Edge> edges;
  for (Vertex v = 1; v < size; ++v) edges.emplace_back(0, v);
  Instance instance{.graph = Graph(size, edges)};
  if (size <=
      6) {  // Six leaves in a plane cannot all be farther from each other than from the hub.
    instance.positions = polygon_corners(size - 1, 1);
    instance.positions.insert(instance.positions.begin(), Position{});
  }
  return instance;
}

Instance named_complete(Vertex size) {
  const std::uint64_t count = std::uint64_t{size} * (size - 1) / 2;
  if (count > max_edges) {
    throw InputError(fmt::format("it has {} edges, and the limit is {}", count, max_edges));
  }
  std::vector<Edge> edges;
  edges.reserve(count);
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = u + 1; v < size; ++v) edges.emplace_back(u, v);
  }
  return {.graph = Graph(size, edges), .positions = polygon_of_unit_side(size)};
}

Instance named_petersen() {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < 5; ++v) {
    edges.insert(edges.end(), {{v, (v + 1) % 5}, {v, v + 5}, {v + 5, (v + 2) % 5 + 5}});
  }
  return {.graph = Graph(10, edges)};
}

Instance named_drawing(const std::vector<Edge>& edges, const std::vector<Position>& positions) {
  return {.graph = Graph(positions.size(), edges), .positions = positions};
}

std::optional<Instance> graph_without_argument(std::string_view name) {
  constexpr double height = std::numbers::sqrt3 / 2;  // Of a triangle of unit side.
  if (name == "petersen") return named_petersen();
  if (name == "paw") {
    return named_drawing({{0, 1}, {1, 2}, {1, 3}, {2, 3}},
                         {{-1, 0, 0}, {0, 0, 0}, {height, 0.5, 0}, {height, -0.5, 0}});
  }
  if (name == "diamond") {
    return named_drawing({{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}},
                         {{0, 0.5, 0}, {0, -0.5, 0}, {-height, 0, 0}, {height, 0, 0}});
  }
  if (name == "house") {
    // A square on one side of a pentagon. The square's diagonals are √2 long, and the nearest
    // vertices that are not joined are 1.6 apart.
    return named_drawing(
        {{0, 1}, {0, 4}, {1, 2}, {2, 3}, {3, 4}, {3, 5}, {3, 6}, {4, 5}, {4, 6}, {5, 6}},
        {{-1, 1, 0}, {0, 2, 0}, {1, 1, 0}, {0.5, 0, 0}, {-0.5, 0, 0}, {0.5, -1, 0}, {-0.5, -1, 0}});
  }
  return std::nullopt;
}

std::optional<Instance> graph_with_argument(std::string_view kind, std::string_view argument) {
  if (kind == "chain") return named_lattice(*lattice_named("grid"), 1, named_size(argument));
  if (kind == "ring") return named_ring(named_size(argument));
  if (kind == "star") return named_star(named_size(argument));
  if (kind == "complete") return named_complete(named_size(argument));
  if (const Lattice* lattice = lattice_named(kind)) return named_rectangle(*lattice, argument);
  if (kind == "g6") {
    const ReadOptions options;
    const formats::Source source{base::TextInput(base::ByteInput("the code", "")), options};
    return finish(formats::decode_graph6(argument, source), source).instance;
  }
  if (graph_without_argument(kind)) throw InputError("this graph takes no size");
  return std::nullopt;
}

}  // namespace

std::optional<Instance> named_graph(std::string_view name) {
  const std::size_t colon = name.find(':');
  const std::string kind = base::lower(name.substr(0, colon));
  try {
    auto instance = colon == std::string_view::npos
                        ? graph_without_argument(kind)
                        : graph_with_argument(kind, base::trim(name.substr(colon + 1)));
    if (instance) instance->name = name;
    return instance;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

std::string graph_name_hint(std::string_view word) {
  if (word.find_first_of("./") != std::string_view::npos) return "";
  const std::vector<std::string> names{
      "chain:N",   "ring:N",         "star:N",        "complete:N", "grid:AxB",
      "kings:AxB", "triangular:AxB", "honeycomb:AxB", "kagome:AxB", "petersen",
      "paw",       "diamond",        "house",         "g6:TEXT"};
  if (word.find(':') == std::string_view::npos) return base::did_you_mean(word, names);
  return fmt::format(" (the named graphs are {})", fmt::join(names, ", "));
}

}  // namespace misca::graph
