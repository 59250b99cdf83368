#pragma once

#include <array>
#include <cmath>
#include <cstdint>

namespace misca::hpc {

/// Philox4x64-10 of Salmon, Moraes, Dror and Shaw (2011): 256 random bits for each counter and key.
constexpr std::array<std::uint64_t, 4> philox(std::array<std::uint64_t, 4> counter,
                                              std::array<std::uint64_t, 2> key) {
#pragma GCC unroll 10
  for (int round = 0; round < 10; ++round) {
    const __uint128_t a = static_cast<__uint128_t>(counter[0]) * 0xd2e7470ee14c6c93;
    const __uint128_t b = static_cast<__uint128_t>(counter[2]) * 0xca5a826395121157;
    counter = {
        static_cast<std::uint64_t>(b >> 64) ^ counter[1] ^ key[0], static_cast<std::uint64_t>(b),
        static_cast<std::uint64_t>(a >> 64) ^ counter[3] ^ key[1], static_cast<std::uint64_t>(a)};
    key = {key[0] + 0x9e3779b97f4a7c15, key[1] + 0xbb67ae8584caa73b};
  }
  return counter;
}

/// Random numbers that depend on a key and a stream number alone. Give each run or block its own
/// stream, and it does not matter where or when it is computed. The distributions of <random>
/// differ between standard libraries, so use these.
class RandomStream {
 public:
  RandomStream(std::uint64_t key, std::uint64_t stream) : key_{key, stream} {}

  std::uint64_t bits() {
    if (used_ == block_.size()) {
      block_ = philox({++counter_, 0, 0, 0}, key_);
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
  std::array<std::uint64_t, 2> key_;
  std::uint64_t counter_ = 0;
  std::array<std::uint64_t, 4> block_{};
  std::size_t used_ = block_.size();
};

}  // namespace misca::hpc
