#include "pca/estimates.hpp"

#include <cmath>
#include <limits>

#include "hpc/sampling_error.hpp"

namespace misca::pca {
namespace {

/// From the sums of x − origin and of its square.
Mean mean_from_sums(const Tally& tally, long double origin, long double sum, long double squares) {
  const long double runs = tally.absorbed();
  if (tally.censored > 0 || runs == 0) return {};
  Mean mean{.value = static_cast<double>(origin + sum / runs)};
  if (runs > 1) mean.error = hpc::standard_error(squares - sum * sum / runs, runs);
  return mean;
}

}  // namespace

Interval wilson_interval(std::uint64_t successes, std::uint64_t trials) {
  constexpr double z = 1.959963984540054;  // The normal distribution's 97.5% point.
  const auto k = static_cast<double>(successes);
  const auto n = static_cast<double>(trials);
  const double centre = (k + z * z / 2) / (n + z * z);
  const double radius = hpc::wilson_radius(k * (n - k) / n, n, z);
  return {successes == 0 ? 0 : centre - radius, successes == trials ? 1 : centre + radius};
}

Mean mean_steps(const Tally& tally) {
  return mean_from_sums(tally, 0, tally.step_sum, tally.step_square_sum);
}

Mean mean_size(const Tally& tally) {
  long double sum = 0;
  long double squares = 0;
  for (std::size_t i = 0; i < tally.sizes.counts.size(); ++i) {
    const long double count = tally.sizes.counts[i];
    sum += count * i;
    squares += count * i * i;
  }
  return mean_from_sums(tally, tally.sizes.first, sum, squares);
}

Mean mean_weight(const Tally& tally) {
  Mean mean = mean_size(tally);
  const hpc::Estimate share = tally.weights.sums.mean(static_cast<double>(tally.absorbed()));
  const double unit = tally.weights.unit;
  const double common = tally.common_weight;
  if (mean.value) mean.value = tally.weighted() ? share.value * unit : *mean.value * common;
  if (mean.error) mean.error = tally.weighted() ? share.error * unit : *mean.error * common;
  return mean;
}

double mean_steps_made(const Tally& tally, std::uint64_t max_steps) {
  const long double steps = tally.step_sum + static_cast<__uint128_t>(tally.censored) * max_steps;
  return static_cast<double>(steps / (tally.absorbed() + tally.censored));
}

MisProbability mis_probability(const Tally& tally, double mis_weight) {
  const std::uint64_t runs = tally.absorbed() + tally.censored;
  const std::uint64_t hits = tally.runs_attaining(mis_weight);
  MisProbability probability{.interval = {wilson_interval(hits, runs).low,
                                          wilson_interval(hits + tally.censored, runs).high}};
  if (tally.censored == 0) probability.value = hpc::sampled_share(hits, runs).value;
  return probability;
}

double work_for_99_percent(double p_mis, double mean_steps, double updates_per_step) {
  if (p_mis <= 0) return std::numeric_limits<double>::infinity();
  const double runs = p_mis >= 0.99 ? 1 : std::ceil(std::log(0.01) / std::log1p(-p_mis));
  return runs * mean_steps * updates_per_step;
}

}  // namespace misca::pca
