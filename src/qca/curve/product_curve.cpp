#include "qca/curve/product_curve.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>

#include "base/hash.hpp"
#include "misca/errors.hpp"
#include "qca/policy.hpp"

namespace misca::qca {
namespace {

/// The operations that one search may spend on walking, which take about a second.
constexpr double walking_allowance = 4e9;

/// Lower ripples are within the accuracy of a model.
constexpr double least_ripple = ModelAccuracy().worst;

}  // namespace

void Factor::refine(LinearCycle& cycle, double operations,
                    const std::function<linalg::PreciseOperator()>& precise,
                    const hpc::Context& context) {
  if (certain || !model.lacks_digits() || operations > policy::most_precise_operations) return;
  try {
    CycleModel refined(cycle, precise(), {}, context);
    if (refined.settled() || refined.samples().size() > model.samples().size())
      model = std::move(refined);
  } catch (const TooLarge&) {
    return;  // The row keeps what 16 digits gave.
  }
}

template <class Read>
std::optional<ProductCurve::Estimate> ProductCurve::product(const Read& read) const {
  Estimate whole{1, 0};
  for (Factor& factor : factors_) {
    if (factor.certain) continue;
    const std::optional<Estimate> part = read(factor);
    if (!part) return std::nullopt;
    const auto copies = static_cast<double>(factor.copies);
    whole.p_mis *= std::pow(std::clamp(part->p_mis, 0.0, 1.0), copies);
    whole.error += copies * part->error;
  }
  return whole;
}

ProductCurve::ProductCurve(std::span<Factor> factors, std::uint64_t wanted) : factors_(factors) {
  std::size_t longest = 1;
  std::size_t known = std::numeric_limits<std::size_t>::max();
  for (const Factor& factor : factors) {
    if (factor.certain) continue;
    out_of_room = out_of_room || factor.model.ran_out_of_room();
    longest = std::max(longest, factor.model.samples().size());
    if (!factor.model.settled()) known = std::min(known, factor.model.samples().size());
    settled = settled && factor.model.settled();
  }
  for (std::uint64_t cycle = 0;
       cycles.size() < known && (cycles.size() < longest || cycle <= wanted);
       cycle = next_on_grid(cycle)) {
    const std::size_t i = cycles.size();
    const auto sample = product([&](Factor& factor) {
      CycleModel& model = factor.model;
      return i < model.samples().size() ? model.samples()[i] : model.estimate(cycle);
    });
    cycles.push_back(cycle);
    values.push_back(sample.value_or(Estimate{}).p_mis);
    error = std::max(error, sample.value_or(Estimate{}).error);
  }
  survey_gaps();
}

std::optional<ProductCurve::Estimate> ProductCurve::estimate(
    std::optional<std::uint64_t> cycle) const {
  return product([&](Factor& factor) {
    return !cycle && factor.limit ? factor.limit : factor.model.estimate(cycle);
  });
}

double ProductCurve::at(std::uint64_t cycle) const {
  return estimate(cycle).value_or(Estimate{std::nan(""), 0}).p_mis;
}

/// Lagrange's polynomial through these points of the grid.
double ProductCurve::interpolated(std::span<const std::size_t> points, std::uint64_t cycle) const {
  const auto apart = [](std::uint64_t a, std::uint64_t b) {
    return static_cast<double>(static_cast<std::int64_t>(a - b));
  };
  double sum = 0;
  for (const std::size_t i : points) {
    double term = values[i];
    for (const std::size_t j : points) {
      if (j != i) term *= apart(cycle, cycles[j]) / apart(cycles[i], cycles[j]);
    }
    sum += term;
  }
  return sum;
}

/// How far each point lies from the cubic through its neighbours. An oscillation that is in step
/// with the grid would hide from that, so now and then a cycle between the points is tried too.
std::vector<double> ProductCurve::roughness() const {
  constexpr std::size_t points_per_probe = 16;
  std::vector<double> distances(cycles.size());
  for (std::size_t i = 2; i + 2 < cycles.size(); ++i) {
    distances[i] =
        std::abs(values[i] - interpolated(std::array{i - 2, i - 1, i + 1, i + 2}, cycles[i]));
    const std::uint64_t step = cycles[i + 1] - cycles[i];
    if (i % points_per_probe != 0 || step == 1) continue;
    const std::uint64_t probe = cycles[i] + (base::hash_of(i) % step | 1);
    distances[i] =
        std::max(distances[i],
                 std::abs(at(probe) - interpolated(std::array{i - 1, i, i + 1, i + 2}, probe)));
  }
  return distances;
}

void ProductCurve::survey_gaps() {
  constexpr std::size_t window = 48;  // points on each side
  const std::vector<double> distances = roughness();
  const auto bulge = [&](std::size_t i) {
    if (i == 0 || i + 1 == cycles.size()) return 0.0;
    return values[i] - interpolated(std::array{i - 1, i + 1}, cycles[i]);
  };
  for (std::size_t i = 0; i + 1 < cycles.size(); ++i) {
    Gap& gap = gaps_.emplace_back(
        Gap{cycles[i], cycles[i + 1], std::max(values[i], values[i + 1]), false});
    if (gap.last - gap.first == 1) continue;
    const double ripple =
        4 * *std::max_element(&distances[i - std::min(i, window)],
                              distances.data() + std::min(i + window, distances.size()));
    gap.ripples = ripple > std::max(least_ripple, 16 * error);
    gap.ceiling += std::max({0.0, bulge(i), bulge(i + 1)}) + (gap.ripples ? ripple : 0);
  }
}

std::uint64_t ProductCurve::smooth_summit(const Gap& gap) const {
  std::uint64_t low = gap.first;
  std::uint64_t high = gap.last;
  while (high - low > 2) {
    const std::uint64_t third = (high - low) / 3;
    at(low + third) < at(high - third) ? low += third : high -= third;
  }
  return std::max({low, (low + high) / 2, high},
                  [&](std::uint64_t a, std::uint64_t b) { return at(a) < at(b); });
}

std::vector<double> ProductCurve::walk(const Gap& gap, double& allowance) const {
  const std::uint64_t count = gap.last - gap.first + 1;
  for (const Factor& factor : factors_) {
    if (!factor.certain)
      allowance -= static_cast<double>(count) * factor.model.operations_per_cycle();
  }
  if (allowance < 0) return {};
  std::vector<double> whole(count, 1);
  for (Factor& factor : factors_) {
    if (factor.certain) continue;
    const std::vector<double> part = factor.model.p_mis_from(gap.first, count);
    for (std::uint64_t k = 0; k < count; ++k) {
      whole[k] *= std::pow(std::clamp(part[k], 0.0, 1.0), factor.copies);
    }
  }
  return whole;
}

ProductCurve::Found<double> ProductCurve::peak() const {
  constexpr double rounding = 1e-13;
  std::vector<Gap> gaps = gaps_;
  std::ranges::stable_sort(gaps, std::greater(), &Gap::ceiling);
  double highest = std::ranges::max(values);
  double allowance = walking_allowance;
  for (const Gap& gap : gaps) {
    if (gap.ceiling <= highest + std::max(rounding, error / 16)) break;
    const std::vector<double> seen =
        gap.ripples ? walk(gap, allowance) : std::vector{at(smooth_summit(gap))};
    if (seen.empty()) return {highest, false};
    highest = std::max(highest, std::ranges::max(seen));
  }
  return {highest};
}

ProductCurve::Found<std::optional<std::uint64_t>> ProductCurve::first_above(double level) const {
  const auto is_above = [&](double value) { return value > level; };
  if (is_above(values[0])) return {0};
  double allowance = walking_allowance;
  for (std::size_t i = 0; i < gaps_.size(); ++i) {
    const Gap& gap = gaps_[i];
    if (!is_above(gap.ceiling)) continue;
    if (gap.ripples) {
      const std::vector<double> seen = walk(gap, allowance);
      if (seen.empty()) return {std::nullopt, false};
      const auto above = std::ranges::find_if(seen, is_above);
      if (above != seen.end()) return {gap.first + (above - seen.begin())};
      continue;
    }
    std::uint64_t high = is_above(values[i + 1]) ? gap.last : smooth_summit(gap);
    if (!is_above(values[i + 1]) && !is_above(at(high))) continue;
    for (std::uint64_t low = gap.first; high - low > 1;) {
      const std::uint64_t middle = low + (high - low) / 2;
      (is_above(at(middle)) ? high : low) = middle;
    }
    return {high};
  }
  return {};
}

}  // namespace misca::qca
