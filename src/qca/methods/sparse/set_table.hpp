#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "qca/operators/blockade.hpp"

namespace misca::qca::sparse {

using SetId = std::uint32_t;

template <class Element>
double bytes_of(const std::vector<Element>& elements) {
  return static_cast<double>(elements.capacity() * sizeof(Element));
}

/// Numbers sets 0, 1, 2, … as they first come. Sets of any length share one array, which no
/// standard container offers.
class SetTable {
 public:
  explicit SetTable(std::size_t words) : words_(words), slots_(fewest_slots, vacant) {}

  SetId size() const { return size_; }
  Bits operator[](SetId id) const { return {bits_.data() + id * words_, words_}; }
  double bytes() const { return bytes_of(bits_) + bytes_of(slots_); }

  /// Its number, and whether it is new. `set` must not lie in this table.
  std::pair<SetId, bool> insert(Bits set) {
    const std::size_t slot = slot_of(set);
    if (slots_[slot] != vacant) return {slots_[slot], false};
    slots_[slot] = size_++;
    for (const Word word : set) bits_.push_back(word);
    if (2 * std::size_t{size_} > slots_.size()) spread_out();
    return {size_ - 1, true};
  }

  /// Keeps the memory.
  void clear();

 private:
  static constexpr SetId vacant = -1;
  static constexpr std::size_t fewest_slots = 256;

  /// Where the set is, or would go.
  std::size_t slot_of(Bits set) const {
    Word hash = 0;
    for (const Word word : set) hash = (hash ^ word ^ (word >> 29)) * 0x9e3779b97f4a7c15;
    const std::size_t last = slots_.size() - 1;
    for (std::size_t slot = hash >> std::countl_zero(last);; slot = (slot + 1) & last) {
      if (slots_[slot] == vacant) return slot;
      const Bits other = (*this)[slots_[slot]];
      Word difference = 0;
      for (std::size_t i = 0; i < words_; ++i) difference |= set[i] ^ other[i];
      if (difference == 0) return slot;
    }
  }

  void spread_out();

  std::size_t words_;
  SetId size_ = 0;
  std::vector<Word> bits_;
  std::vector<SetId> slots_;  ///< A power of two of them, at most half taken.
};

}  // namespace misca::qca::sparse
