#include "qca/methods/twin/crossing.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::twin {
namespace {

constexpr double normal_quantile = 1.96;

}  // namespace

double fewest_runs_to_cross(double target) {
  return std::floor(normal_quantile * normal_quantile * target / (1 - target)) + 1;
}

// At the true crossing the sampled value is within `margin` of the target in 95% of all samples.
// The interval holds every cycle where it is, and not just those up to the first point that clears
// the margin, which on a flat curve some point would do by chance. Only a point that clears it
// twice ends the search, for a curve that falls again.
Crossing crossing_of(const Sample& sample, double target) {
  const double margin =
      normal_quantile * std::sqrt(target * (1 - target) / static_cast<double>(sample.batch.runs));
  const std::vector<Sample::Point>& curve = sample.curve;
  const auto first_above = [&](double level) {
    return std::ranges::find_if(curve, [&](auto& point) { return point.p_mis.value > level; });
  };

  Crossing crossing;
  if (const auto point = first_above(target); point != curve.end()) crossing.cycle = point->cycle;
  if (const auto point = first_above(target - margin); point != curve.begin()) {
    crossing.low = std::prev(point)->cycle + 1;
  }
  auto clear = first_above(target + 2 * margin);
  while (clear != curve.begin() && std::prev(clear)->p_mis.value > target + margin) --clear;
  if (clear != curve.end()) crossing.high = clear->cycle;
  return crossing;
}

}  // namespace misca::qca::twin
