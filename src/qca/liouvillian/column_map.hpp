#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "qca/liouvillian/lindbladian.hpp"

namespace misca::qca::liouvillian {

/// A sparse operator in a form that vector instructions can apply to one row of a matrix.
///
/// With configurations in lexicographic order, flipping a given vertex moves long stretches of them
/// by the same distance. The elements therefore lie on a few diagonals, which are cut into stripes
/// of eight, with zeros in the gaps. What is left over is listed singly.
struct ColumnMap {
  static constexpr std::uint32_t width = 8;

  struct alignas(width * sizeof(double)) Pattern {
    std::array<double, width> amplitudes{};
  };

  /// Adds patterns[pattern][k] · in[from + k] to out[to + k]. `to` is a multiple of the width.
  struct Stripe {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t pattern;
  };

  ColumnMap(SparseOperator elements, std::size_t dimension);

  std::vector<Stripe> stripes;
  std::vector<Pattern> patterns;
  SparseOperator singles;
};

}  // namespace misca::qca::liouvillian
