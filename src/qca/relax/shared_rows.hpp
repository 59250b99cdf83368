#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "hpc/team.hpp"

namespace misca::qca::relax {

/// A table of reals whose rows are dealt to the ranks of a team. Its values start out undefined.
class SharedRows {
 public:
  SharedRows(const hpc::Team& team, std::uint64_t rows, std::size_t width);

  hpc::Range mine() const { return mine_; }
  std::size_t width() const { return width_; }

  /// A row of this rank, or one that `fetch` has renumbered.
  double* row(std::uint64_t number) {
    return number < rows_ ? &values_[(number - mine_.begin) * width_]
                          : &fetched_[(number - rows_) * width_];
  }

  /// Copies those of the rows that other ranks hold, and renumbers them so that `row` finds them
  /// until the next call. Collective.
  void fetch(std::span<std::uint64_t> numbers);

 private:
  hpc::Team team_;
  std::uint64_t rows_;
  std::size_t width_;
  hpc::Range mine_;
  std::unique_ptr<double[]> values_;
  std::vector<double> fetched_;
};

}  // namespace misca::qca::relax
