#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "hpc/random.hpp"

namespace misca::pca {

/// Sixteen SFC64 generators (Doty-Humphrey's, as in NumPy) side by side. They take fewer vector
/// operations than xoshiro256++. Their number is fixed, so the words that they give do not depend
/// on the vector width; two vectors' worth hides the latency of each.
struct Generators {
  static constexpr std::size_t count = 16;

  /// So many words, rounded up to a row of one from each.
  static constexpr std::size_t whole_rows(std::size_t words) {
    return (words + count - 1) / count * count;
  }

  void seed(hpc::RandomStream stream) {
    for (auto& words : state) {
      for (std::uint64_t& word : words) word = stream.bits();
    }
  }

  /// state[i][g] is word i of generator g.
  alignas(64) std::array<std::array<std::uint64_t, count>, 3> state;
  std::uint64_t counter = 1;  ///< The fourth word of each. It rules out periods under 2⁶⁴.
};

/// numerator/2^digits, in lowest terms and under 1.
struct Dyadic {
  std::uint64_t numerator = 0;
  int digits = 0;
};

inline constexpr int most_digits = 12;

/// The numerator of a Dyadic over 2^most_digits, and a top bit that asks for the complement.
using DigitPattern = std::uint16_t;
inline constexpr DigitPattern complement_bit = 0x8000;

constexpr DigitPattern digit_pattern(Dyadic dyadic, bool complement) {
  return dyadic.numerator << (most_digits - dyadic.digits) | (complement ? complement_bit : 0);
}

// In these functions word i comes from generator i mod 16, and the number of words is a multiple
// of 16.

/// Fills `words` with fair bits.
void fill_uniform(Generators& generators, std::span<std::uint64_t> words);

/// ORs into `words` bits that are 1 with this probability, which is not 0. Then it XORs each word
/// with `flip`.
void add_dyadic(Generators& generators, Dyadic probability, std::uint64_t flip,
                std::span<std::uint64_t> words);

/// The same with a pattern for each word. No pattern of row i has more than row_digits[i] digits.
void add_patterns(Generators& generators, const DigitPattern* patterns,
                  const std::uint8_t* row_digits, std::span<std::uint64_t> words);

}  // namespace misca::pca
