#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "pca/sampler/lanes.hpp"
#include "pca/sampler/layout.hpp"
#include "pca/sampler/tosses.hpp"

namespace misca::pca {

/// The configuration of every lane, now and one step ago. Both are aligned to 64 bytes, and they
/// agree on the sites that have left the sweep.
struct Configurations {
  std::uint64_t* now = nullptr;
  std::uint64_t* before = nullptr;
};

/// Steps between two looks at the lanes. Even, so that `now` and `before` end where they began.
inline constexpr std::size_t round_steps = 8;

/// For each step of a round, the lanes that were not at a maximal set before it.
using Unsettled = std::array<LaneSet, round_steps>;

/// A byte for each lane.
struct LaneBytes {
  /// Byte b of words[j][w] belongs to lane 64w + 8b + j.
  alignas(64) std::array<std::array<std::uint64_t, most_words>, 8> words;

  Vertex operator[](std::size_t lane) const {
    return words[lane % 8][lane / 64] >> (lane & 56) & 0xff;
  }
};

/// The vector code for one width of the configurations.
struct Kernels {
  /// Makes a round of synchronous updates.
  void (*advance)(const Sweep&, const Configurations&, Tosses&, Unsettled&);
  /// Takes out of the sweep each site that is frozen in all of these lanes.
  void (*drop_frozen)(Sweep&, const Configurations&, const LaneSet&);

  /// These read `sites` sites, which lie `stride` words apart.
  using Reader = void (*)(const std::uint64_t* first, std::size_t sites, std::size_t stride,
                          LaneBytes&);
  Reader count_active;  ///< How many of up to 255 are active.
  Reader pack_active;   ///< Bit i tells whether site i of up to 8 is.
};

Kernels kernels_for(std::size_t width);

}  // namespace misca::pca
