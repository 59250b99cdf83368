#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "linalg/index_map.hpp"

namespace misca::linalg {

/// How a real square matrix is stored: row by row, each rank holding its rows of an IndexMap.
class Layout {
 public:
  Layout(const hpc::Team& team, std::size_t dimension) : map_(team, dimension) {}

  const IndexMap& map() const { return map_; }
  const hpc::Team& team() const { return map_.team(); }
  std::size_t dimension() const { return map_.size(); }
  hpc::Range rows() const { return map_.mine(); }

  /// The number of elements on this rank, and on the ranks before it.
  std::size_t size() const { return rows().size() * dimension(); }
  std::size_t offset() const { return rows().begin * dimension(); }

  /// The position on this rank of an element in a row that it holds.
  std::size_t index(std::size_t row, std::size_t column) const {
    return (row - rows().begin) * dimension() + column;
  }

  /// This rank's part of the matrix 0, in the memory that suits products best.
  std::vector<double> zeros() const;

  /// This rank's part of the matrix whose only element is a 1 at (state, state).
  std::vector<double> projector(std::size_t state) const;

  /// The whole diagonal. Collective.
  std::vector<double> diagonal(std::span<const double> x) const;

  /// The whole matrix. Collective.
  std::vector<double> gather(std::span<const double> x) const {
    return map_.gather(x, dimension());
  }

  void clear_above_diagonal(std::span<double> x) const;
  /// Makes x symmetric from its lower triangle. Only for a team of one.
  void mirror_lower_triangle(std::span<double> x, int threads) const;

  /// y ← scale · xᵀ + keep · y, where a `keep` of 0 ignores what y held. Collective.
  void add_transpose(std::span<const double> x, double scale, double keep, std::span<double> y,
                     int threads) const;

 private:
  IndexMap map_;
};

}  // namespace misca::linalg
