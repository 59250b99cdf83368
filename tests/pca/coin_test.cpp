#include "pca/sampler/coin.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "pca/sampler/tosses.hpp"

namespace misca::pca {
namespace {

std::vector<std::uint64_t> tossed_words(double p, std::size_t count, std::size_t portion) {
  const Coin coin(p);
  Tosses tosses({7, 0}, coin);
  std::vector<std::uint64_t> words;
  while (words.size() < count) {
    const auto fresh = tosses.take(std::min(portion, count - words.size()));
    words.insert(words.end(), fresh.begin(), fresh.end());
  }
  return words;
}

TEST(Generators, AreTheSfc64OfNumPy) {
  Generators generators;
  for (int i = 0; i < 3; ++i) generators.state[i].fill(0x9e3779b97f4a7c15 * (i + 1));
  std::vector<std::uint64_t> words(1000 * Generators::count);
  fill_uniform(generators, std::span(words).first(Generators::count));
  fill_uniform(generators, std::span(words).subspan(Generators::count));
  // numpy.random.SFC64 with that state and counter 1: random_raw(1000)[-1].
  for (const std::uint64_t word : std::span(words).last(Generators::count)) {
    EXPECT_EQ(word, 0x4e4bcab784ab37a9ULL);
  }
}

TEST(Coin, HasItsProbabilityToDoublePrecision) {
  hpc::RandomStream random(3, 0);
  std::vector<double> values{0, 0.5, 0.75, 0.1, 0.9, 0.99, 1e-12, 1 - 1e-9, 1 - 0x1p-53, 1};
  for (int i = 0; i < 2000; ++i) values.push_back(std::ldexp(random.uniform(), -(i % 30)));
  for (const double value : values) {
    for (const double p : {value, 1 - value}) {
      const long double error = std::abs(Coin(p).probability() - p);
      EXPECT_LE(error, 0x1p-53) << p;
      EXPECT_LE(error, 1e-14 * std::min(p, 1 - p) + 1e-19) << p;  // The rare side too.
    }
  }
}

TEST(Coin, TossesAreIndependentAndHaveThatProbability) {
  constexpr std::size_t count = 1 << 19;
  for (const double p : {1e-5, 0.03, 0.3, 0.5, 0.625, 0.9, 0.99, 0.9999}) {
    const std::vector<std::uint64_t> words = tossed_words(p, count, batch_words);
    // A batch's ones are binomial. With a fixed number of hits they would vary too little.
    const double variance = 64.0 * batch_words * p * (1 - p);
    double sum = 0;
    double squares = 0;
    for (std::size_t first = 0; first < count; first += batch_words) {
      double excess = -64.0 * batch_words * p;
      for (std::size_t i = 0; i < batch_words; ++i) excess += std::popcount(words[first + i]);
      sum += excess;
      squares += excess * excess;
    }
    constexpr double batches = 1.0 * count / batch_words;
    EXPECT_NEAR(sum / std::sqrt(batches * variance), 0, 4) << p;
    EXPECT_NEAR(squares / batches / variance, 1, 4 * std::sqrt((2 + 1 / variance) / batches)) << p;

    // The next lane, the next site, and the next word of the same generator.
    for (const auto& [lag, turn] : {std::pair(0, 1), {8, 0}, {16, 0}}) {
      double covariance = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::uint64_t other = std::rotl(words[(i + lag) % count], turn);
        covariance +=
            std::popcount(words[i] & other) - 2 * p * std::popcount(words[i]) + 64 * p * p;
      }
      if (p > 1e-3 && p < 1 - 1e-3) {
        EXPECT_NEAR(covariance / (p * (1 - p) * std::sqrt(64.0 * count)), 0, 4) << p << ' ' << lag;
      }
    }
  }
}

TEST(Coin, TossesDoNotDependOnHowTheyAreTaken) {
  for (const std::size_t portion : {1, 24, 128}) {
    EXPECT_EQ(tossed_words(0.9, 5000, portion), tossed_words(0.9, 5000, batch_words));
  }
}

}  // namespace
}  // namespace misca::pca
