#include "qca/curve/forecast.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <string_view>

namespace misca::qca {
namespace {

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

void note_ripples(std::string_view consequence, Outcome& outcome) {
  outcome.outlasts_precision = true;
  outcome.note +=
      fmt::format("P_MIS oscillates for too many cycles to visit each, so {}. ", consequence);
}

void locate_target(const ProductCurve& product, double target, Outcome& outcome) {
  const auto [first, certain] = product.first_above(target);
  outcome.cycles_to_target = first;
  if (!certain) return note_ripples("cycles_to_target is unknown", outcome);
  if (!outcome.cycles_to_target) {
    if (!product.settled) return;
    const auto nearly = product.first_above(target - product.error);
    outcome.never_reaches_target = nearly.certain && !nearly.value;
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
                               cycle - product.first_above(target - there.error).value.value_or(0));
  }
}

}  // namespace

Outcome forecast(Vertex size, std::span<const Part> parts, std::span<Factor> factors,
                 std::vector<PartResult> results, const Question& question) {
  const ProductCurve product(factors, question.cycles.value_or(0));
  Outcome outcome;
  locate_target(product, question.target, outcome);
  const auto limit = product.estimate(std::nullopt);
  if (limit) outcome.p_mis_limit = limit->p_mis;
  const auto [peak, certain] = product.peak();
  if (limit && product.settled && certain) {
    outcome.p_mis_peak = std::max(peak, limit->p_mis);
  } else if (limit && product.settled) {
    note_ripples(fmt::format("its peak is only known to be at least {:.6g}", peak), outcome);
  } else {
    outcome.outlasts_precision = !product.out_of_room;
    outcome.note += fmt::format(
        "P_MIS is known only up to cycle {:.3g}, and until then peaks at {:.6g}{}: {}. ",
        static_cast<double>(product.cycles.back()), peak, certain ? "" : " or more",
        product.out_of_room ? "the Krylov model ran out of room. Try a larger angle or more memory"
                            : "a mode decays too slowly to follow, or never. Try another angle, "
                              "usually a larger one");
  }
  if (!outcome.note.empty()) outcome.note.pop_back();

  outcome.cycles = question.cycles ? question.cycles : outcome.cycles_to_target;
  if (const auto last = product.estimate(outcome.cycles)) {
    outcome.p_mis = last->p_mis;
    outcome.p_mis_err = last->error + 16 * std::numeric_limits<double>::epsilon();
  }
  outcome.curve = stored_curve(product, question, outcome);
  for (std::size_t p = 0; p < parts.size(); ++p) {
    results[p].readings = factors[p].model.readings(outcome.cycles);
    results[p].limit_readings = factors[p].model.readings(std::nullopt);
    results[p].purity = factors[p].model.purity(outcome.cycles);
  }
  join_parts(size, parts, results, question.readout, outcome);
  return outcome;
}

}  // namespace misca::qca
