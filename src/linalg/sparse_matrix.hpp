#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace misca::linalg {

/// A real square matrix by rows, with increasing columns in each.
struct SparseMatrix {
  std::vector<std::uint64_t> offsets;  ///< Row r is offsets[r] … offsets[r + 1] − 1.
  std::vector<std::uint32_t> columns;
  std::vector<double> values;

  /// The matrix of the elements that `list(add)` gives as add(row, column, value).
  template <class List>
  static SparseMatrix assemble(std::size_t order, const List& list) {
    SparseMatrix matrix{std::vector<std::uint64_t>(order + 1)};
    list([&](std::size_t row, std::uint32_t, double) { ++matrix.offsets[row + 1]; });
    std::partial_sum(matrix.offsets.begin(), matrix.offsets.end(), matrix.offsets.begin());
    matrix.columns.resize(matrix.offsets.back());
    matrix.values.resize(matrix.offsets.back());
    std::vector<std::uint64_t> ends = matrix.offsets;
    list([&](std::size_t row, std::uint32_t column, double value) {
      std::uint64_t place = ends[row]++;
      for (; place > matrix.offsets[row] && matrix.columns[place - 1] > column; --place) {
        matrix.columns[place] = matrix.columns[place - 1];
        matrix.values[place] = matrix.values[place - 1];
      }
      matrix.columns[place] = column;
      matrix.values[place] = value;
    });
    return matrix;
  }

  std::size_t order() const { return offsets.size() - 1; }

  /// Calls visit(column, value) for each element of a row.
  template <class Visit>
  void each_in_row(std::size_t row, const Visit& visit) const {
    for (std::uint64_t i = offsets[row]; i < offsets[row + 1]; ++i) visit(columns[i], values[i]);
  }

  /// An upper bound on the spectral radius, which more `steps` make tighter. One step gives the
  /// largest sum of magnitudes in a row.
  double radius_bound(int steps) const;
};

}  // namespace misca::linalg
