#include "pca/tally.hpp"

#include <cmath>
#include <numeric>

#include "hpc/ensemble.hpp"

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

void WeightTally::add(std::span<const double> weights) {
  double sum = 0;
  double squares = 0;
  const double light = heaviest.empty() ? 0 : 0.999 * heaviest.front().first;
  for (const double weight : weights) {
    const double share = weight / unit;
    sum += share;
    squares += share * share;
    if (share < light) continue;
    add_heavy(std::bit_cast<double>(std::bit_cast<std::uint64_t>(share) >> 12 << 12), 1);
  }
  sums.values.add(sum);
  sums.squares.add(squares);
}

void WeightTally::add_heavy(double weight, std::uint64_t runs) {
  // Twice the tolerance, since an optimum that was given may lie just under the best set.
  const auto too_light = [&](double some) {
    return some < heaviest.front().first * (1 - 2 * problem::tie_tolerance);
  };
  if (!heaviest.empty() && too_light(weight)) return;
  auto place = std::ranges::lower_bound(heaviest, weight, std::greater(),
                                        &std::pair<double, std::uint64_t>::first);
  if (place == heaviest.end() || place->first != weight)
    place = heaviest.insert(place, {weight, 0});
  place->second += runs;
  while (too_light(heaviest.back().first)) heaviest.pop_back();
}

void WeightTally::merge(const WeightTally& other) {
  unit = std::max(unit, other.unit);
  sums.merge(other.sums);
  for (const auto& [weight, runs] : other.heaviest) add_heavy(weight, runs);
}

void Tally::merge(const Tally& other) {
  weights.merge(other.weights);
  common_weight = other.common_weight;
  censored += other.censored;
  sizes.merge(other.sizes);
  step_bins.merge(other.step_bins);
  step_sum += other.step_sum;
  step_square_sum += other.step_square_sum;
  offer_best(other.best_score(), other.best_block, [&] { return other.best_set; });
}

std::uint64_t Tally::runs_attaining(double weight) const {
  std::uint64_t runs = 0;
  const auto add = [&](double reached, std::uint64_t count) {
    if (problem::Optimum{weight}.attained_by(reached)) runs += count;
  };
  if (weighted()) {
    for (const auto& [reached, count] : weights.heaviest) add(reached * weights.unit, count);
  } else {
    sizes.for_each(
        [&](std::uint64_t size, std::uint64_t count) { add(size * common_weight, count); });
  }
  return runs;
}

bool Tally::operator==(const Tally& other) const { return base::pack(*this) == base::pack(other); }

Tally tally_blocks(const problem::Problem& problem, std::uint64_t blocks,
                   const hpc::Context& context,
                   const std::function<void(std::uint64_t, Tally&, int)>& add_block) {
  if (problem.weighted()) {
    const double total = std::accumulate(problem.weights().begin(), problem.weights().end(), 0.0);
    const Tally empty{.weights = {.unit = std::ldexp(1.0, std::ilogb(total))}};
    return hpc::sum_ensemble(context, "weighted-runs", blocks, empty, add_block);
  }
  struct UnweightedTally : Tally {
    auto fields() { return unweighted_fields(); }
  };
  Tally tally = hpc::sum_ensemble(context, "runs", blocks, UnweightedTally(), add_block);
  if (problem.size() > 0) tally.common_weight = problem.weight(0);
  return tally;
}

}  // namespace misca::pca
