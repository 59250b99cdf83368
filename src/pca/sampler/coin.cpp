#include "pca/sampler/coin.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace misca::pca {
namespace {

constexpr double batch_bits = 64 * batch_words;

// With most_digits it chooses the recipe, so changing it changes every sampled number.
constexpr double hits_per_digit = 256;  // in a batch, at equal cost

/// A fraction that is not in lowest terms costs more than the one that is, and is never chosen.
double cost_of(const CoinRecipe& recipe) {
  return recipe.dyadic.digits + recipe.rest * batch_bits / hits_per_digit;
}

template <class Visit>
void for_random_places(Generators& generators, std::size_t count, const Visit& visit) {
  alignas(64) std::array<std::uint64_t, 16 * Generators::count> random;
  while (count > 0) {
    const std::size_t now = std::min(count, 4 * random.size());
    fill_uniform(generators, std::span(random).first(Generators::whole_rows((now + 3) / 4)));
    for (const std::uint64_t places : std::span(random).first(now / 4)) {
      for (int shift = 0; shift < 64; shift += 16) visit(places >> shift);
    }
    for (std::size_t i = 0; i < now % 4; ++i) visit(random[now / 4] >> 16 * i);
    count -= now;
  }
}

}  // namespace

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
      if (cost_of(recipe) < cost_of(best)) best = recipe;
    }
  }
  return best;
}

PoissonTable::PoissonTable(double mean) {
  // Less than 10⁻²⁰ of a Poisson distribution lies farther than this from its mode.
  const auto reach = static_cast<std::size_t>(10 * std::sqrt(mean) + 16);
  const auto mode = static_cast<std::size_t>(mean);
  most = mode + reach;
  at_least.assign(reach + 1 + std::min(mode, reach), 1);
  for (std::size_t i = reach; i > 0; --i) {
    at_least[i - 1] = at_least[i] * (mean / static_cast<double>(most - i + 1));
  }
  for (std::size_t i = reach + 1; i < at_least.size(); ++i) {
    at_least[i] = at_least[i - 1] * (static_cast<double>(most - i + 1) / mean);
  }
  std::partial_sum(at_least.begin(), at_least.end(), at_least.begin());
  const double total = at_least.back();
  for (double& sum : at_least) sum /= total;
}

std::size_t PoissonTable::draw(std::uint64_t random) const {
  const double uniform = static_cast<double>(random >> 11) * 0x1p-53;
  return most - (std::ranges::upper_bound(at_least, uniform) - at_least.begin());
}

Coin::Coin(double p)
    : p_(p), recipe_(cheapest_recipe(p)), hits_(-std::log1p(-recipe_.rest) * batch_bits) {}

std::size_t Coin::begin(Generators& generators, std::span<std::uint64_t, batch_words> words) const {
  alignas(64) std::array<std::uint64_t, Generators::count> random;
  fill_uniform(generators, random);
  const std::size_t hits = hits_.draw(random[0]);

  // Without digits nothing is left to finish, so the complement is taken here.
  if (recipe_.dyadic.digits == 0 && recipe_.complement) {
    std::ranges::fill(words, ~0ULL);
    for_random_places(generators, hits, [&](std::uint16_t place) {
      words[place / 64] &= std::rotl(~1ULL, place % 64);
    });
  } else {
    std::ranges::fill(words, 0);
    for_random_places(generators, hits,
                      [&](std::uint16_t place) { words[place / 64] |= 1ULL << place % 64; });
  }
  return batch_words;
}

long double Coin::probability() const {
  long double ones = std::ldexp(recipe_.dyadic.numerator, -recipe_.dyadic.digits);
  long double struck = 0;
  for (std::size_t i = 0; i < hits_.at_least.size(); ++i) {
    const long double weight = hits_.at_least[i] - (i > 0 ? hits_.at_least[i - 1] : 0.0L);
    struck -= weight * std::expm1((hits_.most - i) * std::log1p(-1.0L / batch_bits));
  }
  ones += (1 - ones) * struck;
  return recipe_.complement ? 1 - ones : ones;
}

}  // namespace misca::pca
