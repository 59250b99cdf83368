#include "pca/sampler/coin.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace misca::pca {
namespace {

constexpr double batch_bits = 64 * batch_words;

// These two choose the recipe, so changing them changes every sampled number.
constexpr int most_digits = 12;
constexpr double hits_per_digit = 256;  // in a batch, at equal cost

/// A fraction that is not in lowest terms costs more than the one that is, and is never chosen.
struct CoinRecipe {
  bool complement = false;
  Dyadic dyadic;
  double rest = 1;  ///< The share of the zeros that hits must turn to ones: 1 − exp(−λ).

  double cost() const { return dyadic.digits + rest * batch_bits / hits_per_digit; }
};

CoinRecipe cheapest_recipe(double p) {
  CoinRecipe best;
  for (const bool complement : {false, true}) {
    for (int digits = 0; digits <= most_digits; ++digits) {
      const double whole = 1 << digits;
      const double scaled = p * whole;
      // 1 − p would be rounded for a small p. These differences are exact.
      const double numerator = complement ? whole - std::ceil(scaled) : std::floor(scaled);
      const double remainder = complement ? std::ceil(scaled) - scaled : scaled - numerator;
      if (numerator == whole) continue;
      const CoinRecipe recipe{complement,
                              {static_cast<std::uint64_t>(numerator), digits},
                              remainder / (whole - numerator)};
      if (recipe.cost() < best.cost()) best = recipe;
    }
  }
  return best;
}

template <class Visit>
void for_random_places(Generators& generators, std::size_t count, const Visit& visit) {
  alignas(64) std::array<std::uint64_t, 16 * Generators::count> random;
  while (count > 0) {
    const std::size_t now = std::min(count, 4 * random.size());
    const std::size_t rows = (now - 1) / (4 * Generators::count) + 1;
    fill_uniform(generators, std::span(random).first(rows * Generators::count));
    for (const std::uint64_t places : std::span(random).first(now / 4)) {
      for (int shift = 0; shift < 64; shift += 16) visit(places >> shift);
    }
    for (std::size_t i = 0; i < now % 4; ++i) visit(random[now / 4] >> 16 * i);
    count -= now;
  }
}

}  // namespace

Coin::Coin(double p) {
  const CoinRecipe recipe = cheapest_recipe(p);
  flip_ = recipe.complement ? ~0ULL : 0;
  dyadic_ = recipe.dyadic;
  tabulate_hits(-std::log1p(-recipe.rest) * batch_bits);
}

void Coin::tabulate_hits(double mean) {
  // Less than 10⁻²⁰ of a Poisson distribution lies farther than this from its mode.
  const auto reach = static_cast<std::size_t>(10 * std::sqrt(mean) + 16);
  const auto mode = static_cast<std::size_t>(mean);
  most_hits_ = mode + reach;
  at_least_.assign(reach + 1 + std::min(mode, reach), 1);
  for (std::size_t i = reach; i > 0; --i) {
    at_least_[i - 1] = at_least_[i] * (mean / static_cast<double>(most_hits_ - i + 1));
  }
  for (std::size_t i = reach + 1; i < at_least_.size(); ++i) {
    at_least_[i] = at_least_[i - 1] * (static_cast<double>(most_hits_ - i + 1) / mean);
  }
  std::partial_sum(at_least_.begin(), at_least_.end(), at_least_.begin());
  const double total = at_least_.back();
  for (double& sum : at_least_) sum /= total;
}

void Coin::begin(Generators& generators, std::span<std::uint64_t, batch_words> words) const {
  alignas(64) std::array<std::uint64_t, Generators::count> random;
  fill_uniform(generators, random);
  const double uniform = static_cast<double>(random[0] >> 11) * 0x1p-53;
  const std::size_t hits =
      most_hits_ - (std::ranges::upper_bound(at_least_, uniform) - at_least_.begin());

  // Without digits nothing is left to finish, so the complement is taken here.
  if (dyadic_.digits == 0 && flip_ != 0) {
    std::ranges::fill(words, ~0ULL);
    for_random_places(generators, hits, [&](std::uint16_t place) {
      words[place / 64] &= std::rotl(~1ULL, place % 64);
    });
  } else {
    std::ranges::fill(words, 0);
    for_random_places(generators, hits,
                      [&](std::uint16_t place) { words[place / 64] |= 1ULL << place % 64; });
  }
}

long double Coin::probability() const {
  long double ones = std::ldexp(dyadic_.numerator, -dyadic_.digits);
  long double struck = 0;
  for (std::size_t i = 0; i < at_least_.size(); ++i) {
    const long double weight = at_least_[i] - (i > 0 ? at_least_[i - 1] : 0.0L);
    struck -= weight * std::expm1((most_hits_ - i) * std::log1p(-1.0L / batch_bits));
  }
  ones += (1 - ones) * struck;
  return flip_ != 0 ? 1 - ones : ones;
}

Tosses::Tosses(hpc::RandomStream stream, const Coin& coin) : coin_(&coin) {
  for (auto& words : generators_.state) {
    for (std::uint64_t& word : words) word = stream.bits();
  }
}

}  // namespace misca::pca
