#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "linalg/index_map.hpp"

namespace misca::linalg {

/// A table of reals whose rows are dealt to the ranks of a team. Its values start out undefined.
class SharedRows {
 public:
  SharedRows(const hpc::Team& team, std::uint64_t rows, std::size_t width);

  const IndexMap& map() const { return map_; }

  /// A row of this rank, or one that `fetch` has renumbered.
  double* row(std::uint64_t number) {
    return number < map_.size() ? &values_[(number - map_.mine().begin) * width_]
                                : &fetched_[(number - map_.size()) * width_];
  }

  /// Copies those of the rows that other ranks hold, and renumbers them so that `row` finds them
  /// until the next call. Collective.
  void fetch(std::span<std::uint64_t> numbers);

 private:
  IndexMap map_;
  std::size_t width_;
  std::unique_ptr<double[]> values_;
  std::vector<double> fetched_;
};

}  // namespace misca::linalg
