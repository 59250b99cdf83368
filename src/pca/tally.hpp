#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

#include "misca/graph.hpp"

namespace misca::pca {

/// How often each whole number occurred. It holds only the range from the least to the greatest.
struct Histogram {
  std::uint64_t first = 0;
  std::vector<std::uint64_t> counts;  ///< Of first, first + 1, …

  void add(std::uint64_t value, std::uint64_t count = 1) {
    if (value - first >= counts.size()) extend_to(value);
    counts[value - first] += count;
  }
  void merge(const Histogram& other);

  std::uint64_t count_of(std::uint64_t value) const {
    return value - first < counts.size() ? counts[value - first] : 0;
  }
  std::uint64_t total() const;

  /// Calls visit(value, count) for each value that occurred, in increasing order.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (counts[i] > 0) visit(first + i, counts[i]);
    }
  }

  auto fields() { return std::tie(first, counts); }
  bool operator==(const Histogram&) const = default;

 private:
  void extend_to(std::uint64_t value);
};

/// Step counts are binned by their leading ten bits: exactly below 1,024, and to 0.2% above.
inline constexpr int step_bin_bits = 10;

constexpr std::uint64_t step_bin(std::uint64_t steps) {
  const std::uint64_t dropped = std::bit_width(steps >> step_bin_bits);
  return (dropped << (step_bin_bits - 1)) + (steps >> dropped);
}

/// The least step count in a bin.
constexpr std::uint64_t step_bin_start(std::uint64_t bin) {
  const std::uint64_t dropped = std::max<std::uint64_t>(bin >> (step_bin_bits - 1), 1) - 1;
  return (bin - (dropped << (step_bin_bits - 1))) << dropped;
}

/// What a number of runs came to. All of it is integers, so the order of merging does not matter.
struct Tally {
  std::uint64_t censored = 0;  ///< Runs that were given up. The rest is about the absorbed ones.
  Histogram sizes;
  Histogram step_bins;
  __uint128_t step_sum = 0;
  __uint128_t step_square_sum = 0;
  std::vector<Vertex> best_set;  ///< Increasing. Of the largest sets, the earliest block's first.
  std::uint64_t best_block = std::numeric_limits<std::uint64_t>::max();

  void add_steps(std::uint64_t steps) {
    step_bins.add(step_bin(steps));
    step_sum += steps;
    step_square_sum += static_cast<__uint128_t>(steps) * steps;
  }

  /// Keeps the set that `vertices()` gives, if its size and its block make it the best.
  template <class Vertices>
  void offer_best(std::size_t size, std::uint64_t block, const Vertices& vertices) {
    if (size < best_set.size() || (size == best_set.size() && block >= best_block)) return;
    best_set = vertices();
    best_block = block;
  }

  void merge(const Tally& other);
  std::uint64_t absorbed() const { return sizes.total(); }
  /// The runs that tied with this weight or beat it.
  std::uint64_t runs_attaining(double weight) const;

  auto fields() {
    return std::tie(censored, sizes, step_bins, step_sum, step_square_sum, best_set, best_block);
  }
  bool operator==(const Tally&) const = default;
};

}  // namespace misca::pca
