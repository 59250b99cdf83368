#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "graph/instance.hpp"

namespace misca::graph {

/// A plane lattice whose nearest sites are 1 apart. Its cells stand in rows along x, and its sites
/// are numbered row by row, cell by cell.
struct Lattice {
  std::string_view name;
  double cell_length = 1;
  Position next_row;            ///< From a cell to the one above it.
  std::vector<Position> basis;  ///< The sites of a cell.
  double radius = 1.2;          ///< Nearer sites are joined.

  /// The edges of `rows` × `columns` cells with every site occupied.
  double edges(double rows, double columns) const;

  /// The graph on these sites, which are in increasing order, with `columns` cells in a row.
  Instance occupy(std::span<const std::uint64_t> sites, std::uint64_t columns) const;
};

/// grid, kings, triangular, honeycomb or kagome. Null for any other name.
const Lattice* lattice_named(std::string_view name);

}  // namespace misca::graph
