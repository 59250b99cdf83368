#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "hpc/random.hpp"
#include "pca/sampler/coin.hpp"
#include "pca/sampler/site_coins.hpp"

namespace misca::pca {

/// An endless supply of tosses.
class Tosses {
 public:
  /// They come from `site_coins` if there are any. Both must outlive their use.
  Tosses(hpc::RandomStream stream, const Coin& coin, SiteCoins* site_coins = nullptr)
      : site_coins_(site_coins) {
    change(coin);
    generators_.seed(stream);
  }

  /// Later tosses come from this coin, or have its p.
  void change(const Coin& coin) {
    coin_ = &coin;
    used_ = end_;
    if (site_coins_ != nullptr) site_coins_->restart(coin.p());
  }

  /// Says which sites the next tosses are for: `steps` passes with `width` words for each.
  void prepare(const Sweep& sweep, std::size_t width, std::size_t steps) {
    if (site_coins_ != nullptr) site_coins_->prepare(sweep, width, steps);
  }

  /// Between one and `wanted` fresh words. As long as each `wanted` is a multiple of the width, so
  /// is their number. The words do not depend on how they are taken.
  std::span<const std::uint64_t> take(std::size_t wanted) {
    if (used_ == end_) {
      end_ = site_coins_ != nullptr ? site_coins_->begin(generators_, batch_)
                                    : coin_->begin(generators_, batch_);
      used_ = finished_ = 0;
    }
    const std::size_t first = std::exchange(used_, std::min(used_ + wanted, end_));
    if (used_ > finished_) {
      const std::span words(&batch_[finished_], Generators::whole_rows(used_ - finished_));
      site_coins_ != nullptr ? site_coins_->finish(generators_, finished_, words)
                             : coin_->finish(generators_, words);
      finished_ += words.size();
    }
    return {&batch_[first], used_ - first};
  }

 private:
  Generators generators_;
  alignas(64) std::array<std::uint64_t, batch_words> batch_;
  const Coin* coin_ = nullptr;
  SiteCoins* site_coins_;
  std::size_t end_ = 0;  ///< Of the batch.
  std::size_t used_ = 0;
  std::size_t finished_ = 0;
};

}  // namespace misca::pca
