#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pca/sampler/random_kernel.hpp"

namespace misca::pca {

/// Bits are drawn 2¹⁶ at a time, so that 16 random bits name one of them.
inline constexpr std::size_t batch_words = 1024;

struct PoissonTable {
  explicit PoissonTable(double mean);

  /// A Poisson number, from a uniformly random word.
  std::size_t draw(std::uint64_t random) const;

  std::size_t most = 0;
  std::vector<double> at_least;  ///< [i] is the probability of most − i or more.
};

/// A recipe for independent bits that are 1 with probability p, exact to double precision.
///
/// Each binary digit of p costs a random bit for each toss, so only the first few are drawn that
/// way. That falls short, at a probability h. The rest comes from setting bits at a Poisson number
/// of uniform places, λ for each bit on average. The hits of different bits are then independent,
/// and a bit stays 0 with probability (1 − h)·exp(−λ), which fixes λ. If it is cheaper, the recipe
/// makes the complement with 1 − p.
struct CoinRecipe {
  bool complement = false;
  Dyadic dyadic;    ///< h.
  double rest = 1;  ///< The share of the zeros that hits must turn to ones: 1 − exp(−λ).
};

/// 0 ≤ p ≤ 1.
CoinRecipe cheapest_recipe(double p);

/// Follows the cheapest recipe, with the same p for all bits.
class Coin {
 public:
  explicit Coin(double p);

  double p() const { return p_; }

  /// Begins a batch of tosses with its hits, and returns its length.
  std::size_t begin(Generators& generators, std::span<std::uint64_t, batch_words> words) const;

  /// Finishes a part of the batch, of a multiple of Generators::count words.
  void finish(Generators& generators, std::span<std::uint64_t> words) const {
    if (recipe_.dyadic.digits == 0) return;
    add_dyadic(generators, recipe_.dyadic, recipe_.complement ? ~0ULL : 0, words);
  }

  /// The probability of a 1, worked out from the recipe's own tables.
  long double probability() const;

 private:
  double p_;
  CoinRecipe recipe_;
  PoissonTable hits_;
};

}  // namespace misca::pca
