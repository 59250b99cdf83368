#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "qca/operators/lindbladian.hpp"

namespace misca::qca::liouvillian {

/// The jump operators in a form that lets vector instructions apply any selection of them, each to
/// its own row of a matrix, and add up the results in registers.
///
/// With configurations in lexicographic order, flipping a given vertex moves long stretches of them
/// by the same distance. The elements therefore lie on a few diagonals. The columns of the result
/// are cut into tiles, and a *stripe* is one diagonal within one tile, with zeros in its gaps. A
/// *layer* is at most one stripe in each tile, all of one jump. What is left over is listed singly.
struct ColumnMaps {
  static constexpr std::uint32_t width = 16;  ///< Of a tile.
  static constexpr std::size_t most_layers = 64;
  using LayerSet = std::uint64_t;

  struct alignas(64) Pattern {
    std::array<double, width> amplitudes{};
  };

  /// Adds patterns[pattern][k] · in[from + k] to column k of its tile.
  struct Stripe {
    std::uint32_t from = 0;
    std::uint32_t pattern = 0;
  };

  struct Tile {
    LayerSet layers = 0;
    bool has_singles = false;
  };

  struct Map {
    LayerSet layers = 0;
    SparseOperator singles;  ///< By increasing target.
  };

  ColumnMaps(std::span<const Jump> jumps, std::size_t dimension);

  std::vector<Map> maps;    ///< By jump.
  std::vector<Tile> tiles;  ///< The last may be short, and then has no stripes.
  std::size_t layer_count = 0;
  std::vector<Stripe> stripes;  ///< At tile · layer_count + layer.
  std::vector<Pattern> patterns;
};

}  // namespace misca::qca::liouvillian
