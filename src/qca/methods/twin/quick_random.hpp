#pragma once

#include <bit>
#include <boost/random/exponential_distribution.hpp>
#include <cstdint>

#include "hpc/random.hpp"

namespace misca::qca::twin {

/// The draws of hpc::RandomStream, for a loop that would spend half its time on that one's cipher
/// and logarithm. The generator is Doty-Humphrey's SFC64, as in NumPy.
class QuickRandom {
 public:
  using result_type = std::uint64_t;

  QuickRandom() = default;
  explicit QuickRandom(hpc::RandomStream& seed)
      : a_(seed.bits()), b_(seed.bits()), c_(seed.bits()) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return -1; }

  result_type operator()() {
    const std::uint64_t word = a_ + b_ + ++counter_;
    a_ = b_ ^ (b_ >> 11);
    b_ = c_ + (c_ << 3);
    c_ = std::rotl(c_, 24) + word;
    return word;
  }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }

  /// Exponential with mean 1, by a ziggurat.
  double exponential() { return boost::random::exponential_distribution<>()(*this); }

  /// In 0 … bound − 1, each with the probability 1/bound to within 2⁻⁶⁴.
  std::uint32_t below(std::uint32_t bound) {
    return static_cast<std::uint32_t>(static_cast<__uint128_t>((*this)()) * bound >> 64);
  }

 private:
  std::uint64_t a_ = 0;
  std::uint64_t b_ = 0;
  std::uint64_t c_ = 0;
  std::uint64_t counter_ = 0;
};

}  // namespace misca::qca::twin
