#include "pca/sampler/patterned_coins.hpp"

#include <algorithm>
#include <cmath>

#include "pca/sampler/lanes.hpp"

namespace misca::pca {
namespace {

/// The mean number of hits in a batch is a multiple of this.
constexpr std::size_t hits_per_share = 8;

/// A Poisson number of mean `shares`·hits_per_share, as a sum of draws from a few tables.
std::size_t draw_hits(Generators& generators, std::size_t shares) {
  constexpr std::size_t most_shares = 32;
  static const std::vector<PoissonTable> tables = [] {
    std::vector<PoissonTable> made;
    while (made.size() < most_shares) made.emplace_back(hits_per_share * (made.size() + 1.0));
    return made;
  }();
  // One row is enough for the 512 shares that all slots of a batch could come to.
  alignas(64) std::array<std::uint64_t, Generators::count> random;
  fill_uniform(generators, random);
  std::size_t hits = 0;
  for (std::size_t i = 0; i * most_shares < shares; ++i) {
    hits += tables[std::min(most_shares, shares - i * most_shares) - 1].draw(random[i]);
  }
  return hits;
}

}  // namespace

PatternedCoins::SiteCoin PatternedCoins::coin_for(double p) {
  const CoinRecipe recipe = cheapest_recipe(p);
  const double rate = -std::log1p(-recipe.rest) / slot_rate;
  const double slots = std::ceil(rate);
  return {.kept = rate < slots ? static_cast<std::uint64_t>(rate / slots * 0x1p64) : ~0ULL,
          .pattern = digit_pattern(recipe.dyadic, recipe.complement),
          .digits = static_cast<std::uint8_t>(recipe.dyadic.digits),
          .slots = static_cast<std::uint8_t>(slots)};
}

void PatternedCoins::restart(double p) {
  if (p == p_) return;
  p_ = p;
  coins_.resize(layout_.vertex_at.size());
  for (std::size_t site = 0; site < coins_.size(); ++site) {
    const double relative_weight = layout_.problem.relative_weight(layout_.vertex_at[site]);
    coins_[site] = coin_for(activation_probability(p, relative_weight));
  }
}

std::size_t PatternedCoins::begin(Generators& generators,
                                  std::span<std::uint64_t, batch_words> words) {
  const SiteCoin* const coins = coins_.data();
  const std::size_t width = width_;
  std::size_t slots = 0;
  row_digits_ = {};
  const std::size_t sites = for_batch([&](std::size_t i, std::size_t site) {
    const SiteCoin coin = coins[site];
    // A fixed length is one vector store. The next site overwrites what is too much.
    std::fill_n(&patterns_[i * width], most_words, coin.pattern);
    std::fill_n(&slot_owners_[slots], most_slots, static_cast<std::uint8_t>(i));
    slots += coin.slots;
    kept_[i] = coin.kept;
    std::uint8_t& digits = row_digits_[i * width / Generators::count];
    digits = std::max(digits, coin.digits);
  });
  std::fill_n(words.begin(), std::min(sites * width + Generators::count, batch_words), 0);
  add_hits(generators, slots, words.data());
  return sites * width;
}

void PatternedCoins::add_hits(Generators& generators, std::size_t slots, std::uint64_t* words) {
  const std::size_t lanes = 64 * width_;
  const auto slots_per_share = static_cast<std::size_t>(hits_per_share / slot_rate) / lanes;
  const std::size_t shares = (slots + slots_per_share - 1) / slots_per_share;
  const std::size_t padded = shares * slots_per_share;
  std::fill(&slot_owners_[slots], &slot_owners_[padded], batch_sites);

  alignas(64) std::array<std::uint64_t, 16 * Generators::count> random;
  for (std::size_t hits = draw_hits(generators, shares); hits > 0;) {
    const std::size_t now = std::min(hits, random.size());
    fill_uniform(generators, std::span(random).first(Generators::whole_rows(now)));
    for (const std::uint64_t bits : std::span(random).first(now)) {
      // The low bits pick the lane. The rest is a fraction: scaled to the slots, its whole part
      // picks one, and what remains is uniform again.
      const __uint128_t scaled = static_cast<__uint128_t>(bits & ~(most_lanes - 1)) * padded;
      const std::size_t owner = slot_owners_[static_cast<std::size_t>(scaled >> 64)];
      const std::uint64_t kept = static_cast<std::uint64_t>(scaled) < kept_[owner] ? 1 : 0;
      words[(owner * lanes + (bits & (lanes - 1))) / 64 % batch_words] |= kept << bits % 64;
    }
    hits -= now;
  }
}

}  // namespace misca::pca
