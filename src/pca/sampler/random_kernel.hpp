#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace misca::pca {

/// Sixteen xoshiro256++ generators side by side. Their number is fixed, so the words that they
/// give do not depend on the vector width; two vectors' worth hides the latency of each.
struct Generators {
  static constexpr std::size_t count = 16;

  /// state[i][g] is word i of generator g.
  alignas(64) std::array<std::array<std::uint64_t, count>, 4> state;
};

// In both functions word i comes from generator i mod 16, and the number of words is a multiple
// of 16.

/// Fills `words` with fair bits.
void fill_uniform(Generators& generators, std::span<std::uint64_t> words);

/// Fills `words` with bits that are 1 with a probability whose binary digits after the point are
/// `digits`: the least significant first, each as a word of all zeros or all ones.
void fill_dyadic(Generators& generators, std::span<const std::uint64_t> digits,
                 std::span<std::uint64_t> words);

}  // namespace misca::pca
