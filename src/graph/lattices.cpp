#include "graph/lattices.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace misca::graph {
namespace {

/// Joins a site of every cell to a later site, so many rows up and cells along.
struct Bond {
  std::size_t from, to;
  int up, along;
};

Position site_position(const Lattice& lattice, double row, double column, std::size_t site) {
  return {column * lattice.cell_length + row * lattice.next_row[0] + lattice.basis[site][0],
          row * lattice.next_row[1] + lattice.basis[site][1], 0};
}

std::vector<Bond> bonds_of(const Lattice& lattice) {
  std::vector<Bond> bonds;
  for (const auto& [up, along] : {std::pair(0, 0), {0, 1}, {1, -1}, {1, 0}, {1, 1}}) {
    for (std::size_t from = 0; from < lattice.basis.size(); ++from) {
      for (std::size_t to = up == 0 && along == 0 ? from + 1 : 0; to < lattice.basis.size(); ++to) {
        const Position& a = lattice.basis[from];
        const Position b = site_position(lattice, up, along, to);
        if (std::hypot(a[0] - b[0], a[1] - b[1]) < lattice.radius)
          bonds.push_back({from, to, up, along});
      }
    }
  }
  return bonds;
}

}  // namespace

double Lattice::edges(double rows, double columns) const {
  double count = 0;
  for (const Bond& bond : bonds_of(*this))
    count += (rows - bond.up) * (columns - std::abs(bond.along));
  return count;
}

Instance Lattice::occupy(std::span<const std::uint64_t> sites, std::uint64_t columns) const {
  std::vector<Edge> joined;
  for (const Bond& bond : bonds_of(*this)) {
    // The far ends of one kind of bond rise with its near ends, so one pass finds them all.
    std::size_t far = 0;
    for (Vertex v = 0; v < sites.size(); ++v) {
      const std::uint64_t cell = sites[v] / basis.size();
      // Left of column 0 the unsigned sum wraps around.
      if (sites[v] % basis.size() != bond.from || cell % columns + bond.along >= columns) continue;
      const std::uint64_t wanted = (cell + bond.up * columns + bond.along) * basis.size() + bond.to;
      while (far < sites.size() && sites[far] < wanted) ++far;
      if (far < sites.size() && sites[far] == wanted) joined.emplace_back(v, far);
    }
  }
  Instance instance{.graph = Graph(sites.size(), joined)};
  instance.positions.reserve(sites.size());
  for (const std::uint64_t site : sites) {
    const std::uint64_t cell = site / basis.size();
    const std::uint64_t row = cell / columns;
    instance.positions.push_back(site_position(*this, row, cell % columns, site % basis.size()));
  }
  return instance;
}

const Lattice* lattice_named(std::string_view name) {
  constexpr double root = std::numbers::sqrt3;
  static const std::vector<Lattice> lattices{
      {"grid", 1, {0, 1}, {{0, 0}}},
      {"kings", 1, {0, 1}, {{0, 0}}, 1.5},
      {"triangular", 1, {0.5, root / 2}, {{0, 0}}},
      {"honeycomb", root, {root / 2, 1.5}, {{0, 0}, {root / 2, 0.5}}},
      {"kagome", 2, {1, root}, {{0, 0}, {1, 0}, {0.5, root / 2}}}};
  const auto found = std::ranges::find(lattices, name, &Lattice::name);
  return found == lattices.end() ? nullptr : &*found;
}

}  // namespace misca::graph
