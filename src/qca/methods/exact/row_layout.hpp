#pragma once

#include <cstdint>
#include <vector>

#include "linalg/index_map.hpp"
#include "qca/methods/exact/orbits.hpp"
#include "qca/operators/basis.hpp"

namespace misca::qca {

/// Which row of an IndexMap each set has in W. The sets stand in a line, sources first, and are
/// dealt to the ranks in turn, so that every rank has a like share of each kind. A rank cuts its
/// sources into panels.
class RowLayout {
 public:
  static constexpr std::uint32_t panel_rows = 128;

  RowLayout(const Basis& basis, const Orbits& orbits, const hpc::Team& team);

  /// The rows and the panels of each rank.
  std::size_t rows() const { return map_.longest_part(); }
  std::size_t panels() const { return (source_rows_ + panel_rows - 1) / panel_rows; }
  hpc::Range panel(std::size_t index) const;

  int owner(SetIndex set) const { return places_[set].owner; }
  std::uint32_t row(SetIndex set) const { return places_[set].row; }
  /// The sets in this rank's rows. One more row may be padding.
  std::span<const SetIndex> own_sets() const { return own_sets_; }

 private:
  struct Place {
    int owner;
    std::uint32_t row;
  };

  linalg::IndexMap map_;
  std::size_t source_rows_;
  std::vector<SetIndex> own_sets_;
  std::vector<Place> places_;
};

}  // namespace misca::qca
