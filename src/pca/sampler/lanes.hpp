#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "problem/bit_set.hpp"

namespace misca::pca {

/// Runs go side by side, one in each lane: lane i of a site is bit i mod 64 of its word i/64. The
/// number of lanes is the same on every processor, so that the results are too.
inline constexpr std::size_t most_words = 8;
inline constexpr std::size_t most_lanes = 64 * most_words;

/// The least power of two of words that holds `lanes`, up to most_words.
constexpr std::size_t words_for(std::uint64_t lanes) {
  return lanes >= most_lanes ? most_words : std::bit_ceil((lanes + 63) / 64);
}

struct alignas(64) LaneSet : problem::BitSet<most_words> {};

}  // namespace misca::pca
