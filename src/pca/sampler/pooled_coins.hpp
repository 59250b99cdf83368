#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "pca/sampler/lanes.hpp"
#include "pca/sampler/site_coins.hpp"

namespace misca::pca {

/// One Coin for each different weight, with a pool of its tosses from which its sites draw. This is
/// the quicker way if the pools fit the cache, and a block empties each many times.
class PooledCoins : public SiteCoins {
 public:
  static constexpr std::size_t most_pools = 64;

  /// The different relative weights, increasing. It stops looking at one more than most_pools.
  static std::vector<double> levels_of(const problem::Problem& problem);

  explicit PooledCoins(const Layout& layout);

  void restart(double p) override;
  std::size_t begin(Generators& generators, std::span<std::uint64_t, batch_words> words) override;
  void finish(Generators&, std::size_t, std::span<std::uint64_t>) const override {}

 private:
  /// The padding lets a site copy most_words from anywhere.
  struct alignas(64) Pool : std::array<std::uint64_t, batch_words + most_words> {};

  std::vector<double> levels_;
  std::vector<std::uint8_t> level_at_;  ///< By site.

  // By level.
  std::vector<Coin> coins_;
  std::vector<Pool> pools_;
  std::array<std::uint32_t, most_pools> used_{};

  double p_ = -1;
};

}  // namespace misca::pca
