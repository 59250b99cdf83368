#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "hpc/team.hpp"

namespace misca::qca::liouvillian {

/// How a Hermitian matrix ρ is stored: as the real matrix X = Re ρ + Im ρ, row by row, each rank
/// holding a contiguous range of rows. The symmetric part of X is Re ρ and the rest is Im ρ, so
/// X has the diagonal and the Frobenius norm of ρ.
class Layout {
 public:
  Layout(const hpc::Team& team, std::size_t dimension)
      : team_(team), dimension_(dimension), rows_(team.part(dimension)) {}

  const hpc::Team& team() const { return team_; }
  std::size_t dimension() const { return dimension_; }
  hpc::Range rows() const { return rows_; }
  bool holds(std::size_t row) const { return rows_.begin <= row && row < rows_.end; }

  /// The number of elements on this rank, and on the ranks before it.
  std::size_t size() const { return rows_.size() * dimension_; }
  std::size_t offset() const { return rows_.begin * dimension_; }

  /// The position on this rank of an element in a row that it holds.
  std::size_t index(std::size_t row, std::size_t column) const {
    return (row - rows_.begin) * dimension_ + column;
  }

  /// This rank's part of the matrix 0, in the memory that suits products best.
  std::vector<double> zeros() const;

  /// This rank's part of |state⟩⟨state|.
  std::vector<double> projector(std::size_t state) const;

  /// The whole diagonal. Collective.
  std::vector<double> diagonal(std::span<const double> x) const;

  /// The whole matrix. Collective.
  std::vector<double> gather(std::span<const double> x) const;

  void clear_above_diagonal(std::span<double> x) const;

  /// y ← scale · xᵀ + keep · y, where a `keep` of 0 ignores what y held. Collective.
  void add_transpose(std::span<const double> x, double scale, double keep, std::span<double> y,
                     int threads) const;

 private:
  hpc::Team team_;
  std::size_t dimension_;
  hpc::Range rows_;
};

}  // namespace misca::qca::liouvillian
