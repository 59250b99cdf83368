#include "qca/cycle/forecast.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace misca::qca {
namespace {

/// P_MIS of the whole graph, on the models' grid and between its points.
class ProductCurve {
 public:
  using Estimate = CycleModel::Estimate;

  /// A curve that settles before the cycle `wanted` goes on at its limit.
  ProductCurve(std::span<Factor> factors, std::uint64_t wanted) : factors_(factors) {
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
  }

  std::optional<Estimate> estimate(std::optional<std::uint64_t> cycle) const {
    return product([&](Factor& factor) {
      return !cycle && factor.limit ? factor.limit : factor.model.estimate(cycle);
    });
  }

  /// NaN where it is unknown.
  double at(std::uint64_t cycle) const {
    return estimate(cycle).value_or(Estimate{std::nan(""), 0}).p_mis;
  }

  /// The cycle of the highest value.
  std::uint64_t summit() const {
    const std::size_t best = std::ranges::max_element(values) - values.begin();
    std::uint64_t low = cycles[best > 0 ? best - 1 : 0];
    std::uint64_t high = cycles[std::min(best + 1, cycles.size() - 1)];
    while (high - low > 2) {
      const std::uint64_t third = (high - low) / 3;
      at(low + third) < at(high - third) ? low += third : high -= third;
    }
    return std::max({cycles[best], low, (low + high) / 2, high},
                    [&](std::uint64_t a, std::uint64_t b) { return at(a) < at(b); });
  }

  std::optional<std::uint64_t> first_above(double level) const {
    const auto above = std::ranges::find_if(values, [&](double value) { return value > level; });
    std::uint64_t high = above == values.end() ? summit() : cycles[above - values.begin()];
    if (above == values.end() && at(high) <= level) return std::nullopt;
    if (high == 0) return 0;
    std::uint64_t low = *(std::ranges::lower_bound(cycles, high) - 1);
    while (high - low > 1) {
      const std::uint64_t middle = low + (high - low) / 2;
      (at(middle) > level ? high : low) = middle;
    }
    return high;
  }

  std::vector<std::uint64_t> cycles;
  std::vector<double> values;
  double error = 0;  ///< The largest on the grid.
  bool settled = true;
  bool out_of_room = false;

 private:
  template <class Read>
  std::optional<Estimate> product(const Read& read) const {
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

  std::span<Factor> factors_;
};

/// The whole grid up to the cycles asked for, or else a thinner one to its end.
Curve stored_curve(const ProductCurve& product, const Question& question, const Outcome& outcome) {
  constexpr std::uint64_t thin_per_octave = 32;
  const std::uint64_t last = question.cycles.value_or(std::numeric_limits<std::uint64_t>::max());
  std::map<std::uint64_t, double> points;
  for (std::size_t i = 0, kept = 0; i < product.cycles.size() && product.cycles[i] <= last; ++i) {
    if (!question.cycles && product.cycles[i] != kept) continue;
    points[product.cycles[i]] = product.values[i];
    kept = next_on_grid(kept, thin_per_octave);
  }
  if (outcome.cycles && outcome.p_mis) points[*outcome.cycles] = *outcome.p_mis;
  Curve curve;
  for (const auto& [cycle, p_mis] : points) {
    curve.cycles.push_back(static_cast<std::int64_t>(cycle));
    curve.p_mis.push_back(p_mis);
  }
  return curve;
}

void locate_target(const ProductCurve& product, double target, Outcome& outcome) {
  outcome.cycles_to_target = product.first_above(target);
  if (!outcome.cycles_to_target) {
    outcome.never_reaches_target = product.settled && !product.first_above(target - product.error);
    return;
  }
  const std::uint64_t cycle = *outcome.cycles_to_target;
  outcome.crossing = 0;
  if (cycle == 0) return;
  const ProductCurve::Estimate there = product.estimate(cycle).value_or(ProductCurve::Estimate{});
  const double rise = there.p_mis - product.at(cycle - 1);
  outcome.crossing = static_cast<double>(cycle) - (rise > 0 ? (there.p_mis - target) / rise : 0);
  if (there.error > rise) {
    outcome.note = fmt::format("The error of P_MIS leaves cycles_to_target uncertain by {}. ",
                               cycle - product.first_above(target - there.error).value_or(0));
  }
}

}  // namespace

Outcome forecast(std::span<Factor> factors, const Question& question) {
  const ProductCurve product(factors, question.cycles.value_or(0));
  Outcome outcome;
  locate_target(product, question.target, outcome);
  const auto limit = product.estimate(std::nullopt);
  if (limit) outcome.p_mis_limit = limit->p_mis;
  if (limit && product.settled) {
    outcome.p_mis_peak = std::max(product.at(product.summit()), limit->p_mis);
  } else {
    outcome.outlasts_precision = !product.out_of_room;
    outcome.note += fmt::format(
        "P_MIS is known only up to cycle {:.3g}, and until then peaks at {:.6g}: {}. ",
        static_cast<double>(product.cycles.back()), product.at(product.summit()),
        product.out_of_room
            ? "the Krylov model ran out of room. Try a larger --theta or more --memory"
            : "a mode decays too slowly for double precision, or never. Try another --theta, "
              "usually a larger one");
  }
  if (!outcome.note.empty()) outcome.note.pop_back();

  outcome.cycles = question.cycles ? question.cycles : outcome.cycles_to_target;
  if (const auto last = product.estimate(outcome.cycles)) {
    outcome.p_mis = last->p_mis;
    outcome.p_mis_err = last->error + 16 * std::numeric_limits<double>::epsilon();
  }
  outcome.curve = stored_curve(product, question, outcome);
  return outcome;
}

Outcome forecast(LinearCycle& cycle, const Question& question, const hpc::Context& context,
                 const ModelAccuracy& accuracy) {
  Factor only{CycleModel(cycle, accuracy, context, "krylov")};
  return forecast({&only, 1}, question);
}

}  // namespace misca::qca
