#include "pca/sampler/coin.hpp"

#include <cmath>
#include <numeric>

namespace misca::pca {
namespace {

constexpr double batch_bits = 64 * batch_words;

// These two choose the recipe, so changing them changes every sampled number.
constexpr int most_digits = 12;
constexpr double hits_per_digit = 256;  // in a batch, at equal cost

/// The probability is (numerator + a remainder under 1)/2^digits.
struct CoinRecipe {
  bool complement = false;
  int digits = 0;
  std::uint64_t numerator = 0;
  double rest = 1;  ///< The share of the zeros that hits must turn to ones: 1 − exp(−λ).

  double cost() const { return digits + rest * batch_bits / hits_per_digit; }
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
      const CoinRecipe recipe{complement, digits, static_cast<std::uint64_t>(numerator),
                              remainder / (whole - numerator)};
      if (recipe.cost() < best.cost()) best = recipe;
    }
  }
  return best;
}

}  // namespace

Coin::Coin(double p) {
  const CoinRecipe recipe = cheapest_recipe(p);
  flip_ = recipe.complement ? ~0ULL : 0;
  for (int i = 0; i < recipe.digits; ++i) digits_.push_back(-(recipe.numerator >> i & 1));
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

void Coin::toss(Generators& generators, std::span<std::uint64_t, batch_words> words) const {
  fill_dyadic(generators, digits_, words);

  alignas(64) std::array<std::uint64_t, 8 * Generators::count> random;
  fill_uniform(generators, std::span(random).first(Generators::count));
  const double uniform = static_cast<double>(random[0] >> 11) * 0x1p-53;
  std::size_t hits =
      most_hits_ - (std::ranges::upper_bound(at_least_, uniform) - at_least_.begin());

  const auto hit = [&](std::uint16_t place) { words[place / 64] |= 1ULL << place % 64; };
  while (hits > 0) {
    const std::size_t now = std::min(hits, 4 * random.size());
    const std::size_t rows = (now - 1) / (4 * Generators::count) + 1;
    fill_uniform(generators, std::span(random).first(rows * Generators::count));
    for (std::size_t i = 0; i < now / 4; ++i) {
      const std::uint64_t places = random[i];
      for (int shift = 0; shift < 64; shift += 16) hit(places >> shift);
    }
    for (std::size_t i = 0; i < now % 4; ++i) hit(random[now / 4] >> 16 * i);
    hits -= now;
  }
}

long double Coin::probability() const {
  long double ones = 0;
  for (const std::uint64_t digit : digits_) ones = (ones + (digit & 1)) / 2;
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
