#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "hpc/random.hpp"
#include "pca/sampler/random_kernel.hpp"

namespace misca::pca {

/// Bits are drawn 2¹⁶ at a time, so that 16 random bits name one of them.
inline constexpr std::size_t batch_words = 1024;

/// A recipe for independent bits that are 1 with probability p, exact to double precision.
///
/// Each binary digit of p costs a random bit for each toss, so only the first few are drawn that
/// way. That falls short, at a probability h. The rest comes from setting bits at a Poisson number
/// of uniform places, λ for each bit on average. The hits of different bits are then independent,
/// and a bit stays 0 with probability (1 − h)·exp(−λ), which fixes λ. If it is cheaper, the recipe
/// makes the complement with 1 − p.
class Coin {
 public:
  /// 0 ≤ p ≤ 1.
  explicit Coin(double p);

  /// Begins a batch of tosses with its hits.
  void begin(Generators& generators, std::span<std::uint64_t, batch_words> words) const;

  /// Finishes a part of the batch, of a multiple of Generators::count words.
  void finish(Generators& generators, std::span<std::uint64_t> words) const {
    if (dyadic_.digits > 0) add_dyadic(generators, dyadic_, flip_, words);
  }

  /// The probability of a 1, worked out from the recipe's own tables.
  long double probability() const;

 private:
  void tabulate_hits(double mean);

  std::uint64_t flip_ = 0;
  Dyadic dyadic_;  ///< h.
  std::size_t most_hits_ = 0;
  std::vector<double> at_least_;  ///< [i] is the probability of most_hits_ − i hits or more.
};

/// An endless supply of tosses.
class Tosses {
 public:
  /// The coin must outlive its use.
  Tosses(hpc::RandomStream stream, const Coin& coin);

  /// Later tosses come from this coin.
  void change(const Coin& coin) {
    coin_ = &coin;
    used_ = batch_words;
  }

  /// Between one and `wanted` fresh words. As long as each `wanted` is a multiple of some power of
  /// two up to batch_words, so is their number. The words do not depend on how they are taken.
  std::span<const std::uint64_t> take(std::size_t wanted) {
    if (used_ == batch_words) {
      coin_->begin(generators_, batch_);
      used_ = finished_ = 0;
    }
    const std::size_t first = std::exchange(used_, std::min(used_ + wanted, batch_words));
    if (used_ > finished_) {
      constexpr std::size_t row = Generators::count;
      const std::size_t words = (used_ - finished_ + row - 1) / row * row;
      coin_->finish(generators_, {&batch_[finished_], words});
      finished_ += words;
    }
    return {&batch_[first], used_ - first};
  }

 private:
  Generators generators_;
  alignas(64) std::array<std::uint64_t, batch_words> batch_;
  const Coin* coin_;
  std::size_t used_ = batch_words;
  std::size_t finished_ = batch_words;
};

}  // namespace misca::pca
