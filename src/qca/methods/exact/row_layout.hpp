#pragma once

#include <cstdint>
#include <vector>

#include "hpc/team.hpp"
#include "qca/methods/exact/orbits.hpp"
#include "qca/operators/basis.hpp"

namespace misca::qca {

/// Where the rows of W live. The sets stand in a line, sources first, and are dealt to the ranks in
/// turn, so that every rank has a like share of each kind. A rank cuts its sources into panels.
class RowLayout {
 public:
  static constexpr std::uint32_t panel_rows = 128;

  RowLayout(const Basis& basis, const Orbits& orbits, const hpc::Team& team);

  /// The rows and the panels of each rank.
  std::size_t rows() const { return (sets_.size() + ranks_ - 1) / ranks_; }
  std::size_t panels() const { return (source_rows_ + panel_rows - 1) / panel_rows; }
  hpc::Range panel(std::size_t index) const;

  int owner(SetIndex set) const { return static_cast<int>(places_[set] % ranks_); }
  std::uint32_t row(SetIndex set) const { return places_[set] / ranks_; }

  /// The last row of a rank may be padding, which has no set.
  bool has_set(int rank, std::size_t row) const { return row * ranks_ + rank < sets_.size(); }
  SetIndex set(int rank, std::size_t row) const { return sets_[row * ranks_ + rank]; }

 private:
  std::uint32_t ranks_;
  std::size_t source_rows_;
  std::vector<SetIndex> sets_;
  std::vector<std::uint32_t> places_;
};

}  // namespace misca::qca
