#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/sampling_error.hpp"
#include "problem/problem.hpp"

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

/// The weights at which runs ended.
struct WeightTally {
  double unit = 0;  ///< Of `sums` and `heaviest`: a power of two near the weight of all vertices.
  hpc::SampleSums sums;
  double of_best_set = 0;

  /// The weights that could tie with the heaviest so far, decreasing, each with its runs. They are
  /// cut to 40 bits, so there are never many.
  std::vector<std::pair<double, std::uint64_t>> heaviest;

  void add(std::span<const double> weights);
  void merge(const WeightTally& other);

  auto fields() { return std::tie(unit, sums, of_best_set, heaviest); }

 private:
  void add_heavy(double weight, std::uint64_t runs);
};

/// What a number of runs came to. The sums are integers, so the order of merging does not matter.
struct Tally {
  std::uint64_t censored = 0;  ///< Runs that were given up. The rest is about the absorbed ones.
  Histogram sizes;
  Histogram step_bins;
  __uint128_t step_sum = 0;
  __uint128_t step_square_sum = 0;
  std::vector<Vertex> best_set;  ///< Increasing. Of the heaviest sets, the earliest block's first.
  std::uint64_t best_block = std::numeric_limits<std::uint64_t>::max();

  double common_weight = 1;  ///< Of every vertex, unless weighted().
  WeightTally weights;       ///< Only if weighted().

  bool weighted() const { return weights.unit > 0; }

  void add_steps(std::uint64_t steps) {
    step_bins.add(step_bin(steps));
    step_sum += steps;
    step_square_sum += static_cast<__uint128_t>(steps) * steps;
  }

  /// What ranks the sets: the weight if weighted(), and else the size.
  double best_score() const { return weighted() ? weights.of_best_set : best_set.size(); }

  /// Keeps the set that `vertices()` gives, if its score and its block make it the best.
  template <class Vertices>
  void offer_best(double score, std::uint64_t block, const Vertices& vertices) {
    if (score < best_score() || (score == best_score() && block >= best_block)) return;
    if (weighted()) weights.of_best_set = score;
    best_set = vertices();
    best_block = block;
  }

  void merge(const Tally& other);
  std::uint64_t absorbed() const { return sizes.total(); }
  /// The runs that tied with this weight or beat it. It must not be clearly under the best set's.
  std::uint64_t runs_attaining(double weight) const;

  /// All that a checkpoint holds unless weighted().
  auto unweighted_fields() {
    return std::tie(censored, sizes, step_bins, step_sum, step_square_sum, best_set, best_block);
  }
  auto fields() { return std::tuple_cat(unweighted_fields(), std::tie(weights)); }
  bool operator==(const Tally& other) const;
};

/// Calls add_block(block, tally, thread) for each block, as hpc::sum_ensemble does.
Tally tally_blocks(const problem::Problem& problem, std::uint64_t blocks,
                   const hpc::Context& context,
                   const std::function<void(std::uint64_t, Tally&, int)>& add_block);

}  // namespace misca::pca
