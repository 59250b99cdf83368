#pragma once

#include <cstdint>
#include <span>

#include "pca/block_progress.hpp"
#include "pca/sampler/coin.hpp"
#include "pca/sampler/lattice.hpp"
#include "pca/tally.hpp"

namespace misca::pca {

/// A fixed number of runs that one thread makes with one stream of random bits.
struct Block {
  std::uint64_t seed = 0;
  std::uint64_t index = 0;
  std::uint64_t runs = 0;
  std::uint64_t max_steps = 0;

  /// Used in turn for `rounds_per_coin` rounds each, and then again from the first. With more than
  /// one, the runs must fit the lanes, so that they all start together.
  std::span<const Coin> coins;
  std::uint64_t rounds_per_coin = 1;

  SiteCoins* site_coins = nullptr;  ///< If the weights differ. The coins then give only p.
};

/// Makes all of the block's runs, each to its maximal set or to `max_steps`, and adds them to the
/// tally. A lane whose run has ended takes the next one. That favours no outcome: each run that
/// starts is counted, and its tosses are fresh whenever it starts.
void run_block(const Block& block, Lattice& lattice, BlockProgress& progress, Tally& tally);

}  // namespace misca::pca
