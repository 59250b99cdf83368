#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace misca::pca {

/// Runs go side by side, one in each lane: lane i of a site is bit i mod 64 of its word i/64. The
/// number of lanes is the same on every processor, so that the results are too.
inline constexpr std::size_t most_words = 8;
inline constexpr std::size_t most_lanes = 64 * most_words;

/// The least power of two of words that holds `lanes`, up to most_words.
constexpr std::size_t words_for(std::uint64_t lanes) {
  return lanes >= most_lanes ? most_words : std::bit_ceil((lanes + 63) / 64);
}

/// A set of lanes.
struct LaneSet {
  alignas(64) std::array<std::uint64_t, most_words> words{};

  bool contains(std::size_t lane) const { return (words[lane / 64] >> lane % 64 & 1) != 0; }
  void insert(std::size_t lane) { words[lane / 64] |= 1ULL << lane % 64; }
  void erase(std::size_t lane) { words[lane / 64] &= ~(1ULL << lane % 64); }

  LaneSet without(const LaneSet& other) const {
    LaneSet rest;
    for (std::size_t w = 0; w < most_words; ++w) rest.words[w] = words[w] & ~other.words[w];
    return rest;
  }

  /// Calls visit(lane) in increasing order. It may erase the lane that it is given.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t w = 0; w < most_words; ++w) {
      for (std::uint64_t rest = words[w]; rest != 0; rest &= rest - 1) {
        visit(64 * w + std::countr_zero(rest));
      }
    }
  }
};

}  // namespace misca::pca
