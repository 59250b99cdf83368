#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "qca/methods/exact/symmetry.hpp"
#include "qca/operators/basis.hpp"

namespace misca::qca {

/// What the symmetries of a state save. The elements of its M × M matrix that they make equal share
/// one *slot*, and of the rows of WρWᵀ that they make alike only one, the *source*, is computed.
class Orbits {
 public:
  /// For matrices that the `generators` leave as they are, and transposition too if `symmetric`.
  /// Without either, the slots are the elements by rows.
  Orbits(const Basis& basis, std::span<const VertexMap> generators, bool symmetric);

  std::size_t slot_count() const { return slot_sizes_.size(); }
  std::uint32_t slot(std::size_t row, std::size_t column) const {
    return slots_[row * order_ + column];
  }

  /// How many elements share the slot.
  double slot_size(std::size_t slot) const { return slot_sizes_[slot]; }

  /// The images of the maximal sets under the generator of order 2 that moves the most, if any.
  std::span<const std::uint32_t> reflection() const { return reflection_; }

  bool is_source(SetIndex set) const { return sources_[set] == set; }

  /// How many elements of WρWᵀ the one at (a, b) stands for. It is 0 if others stand for it.
  double multiplicity(SetIndex a, SetIndex b) const {
    if (!is_source(a) || (symmetric_ && sources_[b] < a)) return 0;
    return (symmetric_ && sources_[b] > a ? 2.0 : 1.0) * orbit_sizes_[a];
  }

 private:
  std::size_t order_;
  bool symmetric_;
  std::vector<SetIndex> sources_;
  std::vector<std::uint32_t> orbit_sizes_;  ///< By source.
  std::vector<std::uint32_t> slots_;
  std::vector<std::uint32_t> slot_sizes_;
  std::vector<std::uint32_t> reflection_;
};

}  // namespace misca::qca
