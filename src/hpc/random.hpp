#pragma once

#include <Random123/philox.h>

#include <cmath>
#include <cstdint>

namespace misca::hpc {

/// Random numbers that depend on a key and a stream number alone, by Philox4x64-10. Give each run
/// or block its own stream, and it does not matter where or when it is computed. The distributions
/// of <random> differ between standard libraries, so use these.
class RandomStream {
 public:
  RandomStream(std::uint64_t key, std::uint64_t stream) : key_{{key, stream}} {}

  std::uint64_t bits() {
    if (used_ == block_.size()) {
      block_ = r123::Philox4x64()(counter_.incr(), key_);
      used_ = 0;
    }
    return block_[used_++];
  }

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

  /// Exponential with mean 1.
  double exponential() { return -std::log1p(-uniform()); }

  /// Exactly uniform in 0 … bound − 1.
  std::uint64_t below(std::uint64_t bound) {
    while (true) {
      const __uint128_t product = static_cast<__uint128_t>(bits()) * bound;
      const auto low = static_cast<std::uint64_t>(product);
      if (low >= bound || low >= -bound % bound) return static_cast<std::uint64_t>(product >> 64);
    }
  }

 private:
  r123::Philox4x64::key_type key_;
  r123::Philox4x64::ctr_type counter_{};
  r123::Philox4x64::ctr_type block_{};
  std::size_t used_ = block_.size();
};

}  // namespace misca::hpc
