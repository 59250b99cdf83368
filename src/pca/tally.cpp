#include "pca/tally.hpp"

#include <numeric>

#include "problem/optimum.hpp"

namespace misca::pca {

void Histogram::extend_to(std::uint64_t value) {
  if (counts.empty()) first = value;
  if (value < first) {
    counts.insert(counts.begin(), first - value, 0);
    first = value;
  } else {
    counts.resize(value - first + 1);
  }
}

void Histogram::merge(const Histogram& other) {
  if (other.counts.empty()) return;
  add(other.first + other.counts.size() - 1, 0);  // Grows once, not once for each value.
  for (std::size_t i = 0; i < other.counts.size(); ++i) add(other.first + i, other.counts[i]);
}

std::uint64_t Histogram::total() const { return std::reduce(counts.begin(), counts.end()); }

void Tally::merge(const Tally& other) {
  censored += other.censored;
  sizes.merge(other.sizes);
  step_bins.merge(other.step_bins);
  step_sum += other.step_sum;
  step_square_sum += other.step_square_sum;
  offer_best(other.best_set.size(), other.best_block, [&] { return other.best_set; });
}

std::uint64_t Tally::runs_attaining(double weight) const {
  std::uint64_t runs = 0;
  sizes.for_each([&](std::uint64_t size, std::uint64_t count) {
    if (problem::Optimum{weight}.attained_by(size)) runs += count;
  });
  return runs;
}

}  // namespace misca::pca
