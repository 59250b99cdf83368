#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "pca/sampler/site_coins.hpp"

namespace misca::pca {

/// A coin for each site, exact to about 10⁻¹⁵. Its cost does not depend on how many weights differ.
///
/// As with Coin, a toss takes a few binary digits and then Poisson hits. The digits are a pattern
/// for each word, which the vector code reads without a branch. For the hits, each site owns enough
/// slots of one common rate to reach its own. A batch draws the number of hits on all its slots,
/// and each hit picks a slot and is kept with the probability that thins its owner's rate to what
/// it should be. Thinning and splitting leave a Poisson process one, so all bits stay independent.
class PatternedCoins : public SiteCoins {
 public:
  using SiteCoins::SiteCoins;

  void restart(double p) override;
  std::size_t begin(Generators& generators, std::span<std::uint64_t, batch_words> words) override;
  void finish(Generators& generators, std::size_t first,
              std::span<std::uint64_t> words) const override {
    add_patterns(generators, &patterns_[first], &row_digits_[first / Generators::count], words);
  }

 private:
  static constexpr double slot_rate = 1.0 / 512;  ///< Hits on each bit.
  static constexpr std::size_t most_slots = 32;   ///< Of a site. No cheapest recipe needs 20.

  struct SiteCoin {
    std::uint64_t kept = 0;  ///< The share of its hits that count, times 2⁶⁴.
    DigitPattern pattern = 0;
    std::uint8_t digits = 0;
    std::uint8_t slots = 0;
  };

  static SiteCoin coin_for(double p);
  void add_hits(Generators& generators, std::size_t slots, std::uint64_t* words);

  double p_ = -1;
  std::vector<SiteCoin> coins_;  ///< By site.

  // Of the batch.
  std::array<DigitPattern, batch_words> patterns_{};
  std::array<std::uint8_t, batch_words / Generators::count> row_digits_{};
  std::array<std::uint8_t, batch_sites * most_slots> slot_owners_{};
  std::array<std::uint64_t, batch_sites + 1> kept_{};  ///< The last owns the slots that only pad.
};

}  // namespace misca::pca
