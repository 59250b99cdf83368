#include "qca/methods/mps/mps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "qca/methods/mps/footprint.hpp"
#include "qca/methods/mps/long_run.hpp"
#include "qca/methods/mps/refinement.hpp"

namespace misca::qca::mps {
namespace {

/// Where a search for the target ends, if no cycle can be skipped and no end is given.
constexpr std::uint64_t default_cycles_in_turn = 1000;
/// With more sectors of maximal sets, a few cycles are quicker by TDVP than R is built.
constexpr tensor::Index sectors_for_few_cycles = 10;

/// How a row is to be run.
struct MpsPlan {
  Sites sites;
  Language maximal;
  Horizon horizon;
  bool whole_cycles;
  bool skips;
  Footprint footprint;

  MpsPlan(const Problem& problem, const Protocol& protocol, const Question& question)
      : sites(problem, protocol),
        maximal(maximal_sets(sites)),
        horizon(horizon_of(problem, protocol, question)),
        whole_cycles(std::isinf(protocol.t) && (horizon.last > most_cycles_unskipped ||
                                                maximal.width() <= sectors_for_few_cycles)),
        skips(whole_cycles && horizon.last > most_cycles_unskipped && protocol.shrinking == 0),
        footprint(sites, Holds::elements,
                  skips          ? Stepping::skipped_cycles
                  : whole_cycles ? Stepping::whole_cycles
                                 : Stepping::tdvp,
                  question.bond) {}

  Horizon horizon_of(const Problem& problem, const Protocol& protocol,
                     const Question& question) const {
    if (question.cycles) return {*question.cycles};
    const std::uint64_t usual =
        std::isinf(protocol.t)
            ? settling_cycles(sites, pulse_of(problem, protocol.driver, protocol.theta))
            : default_cycles_in_turn;
    return {question.max_cycles.value_or(usual), question.target};
  }
};

hpc::Cost mps_cost(const Problem& problem, const Protocol& protocol, const Question& question) {
  check_limits(problem, protocol);
  try {
    const MpsPlan plan(problem, protocol, question);
    const double cycles = plan.horizon.last + 1.0;
    const double steps = plan.skips          ? 40 * std::log(cycles)
                         : plan.whole_cycles ? 2 * cycles
                                             : cycles * (10 + 2 * std::min(protocol.t, 30.0));
    return {plan.footprint.seconds(steps), plan.footprint.bytes()};
  } catch (const TooLarge&) {
    return {1, 1e18};  // The row will say why.
  }
}

/// The cycles to the target, and how far the error of P_MIS could move them.
void store_crossing(std::span<const Pass> passes, double target, Outcome& outcome) {
  const std::optional<double> crossing = first_above(passes.back(), target);
  if (!crossing) return;
  const Errors errors = errors_at(passes, *crossing);
  if (!is_credible(errors)) return;
  const double error = errors.p_mis;
  outcome.cycles_to_target = *crossing;
  outcome.cycles_to_target_low = first_above(passes.back(), target - error).value_or(0);
  outcome.cycles_to_target_high = first_above(passes.back(), target + error);
}

Outcome outcome_of(std::span<const Pass> passes, const Reader& reader, const Question& question) {
  const Pass& last = passes.back();
  Outcome outcome{.optimum = reader.optimum(), .cycles = last.answer_at};
  outcome.bond = last.bond;
  const auto take = [&](double cycle) {
    const Reading reading = last.reading_at(cycle);
    const Errors errors = errors_at(passes, cycle);
    outcome.note = doubt_about(reading.p_mis, errors, last.bond);
    outcome.p_mis =
        outcome.note.empty() ? std::optional(std::min(reading.p_mis, 1.0)) : std::nullopt;
    outcome.p_mis_err = errors.p_mis;
    outcome.means = estimates_of(reading, errors);
    outcome.curve.cycles.push_back(static_cast<std::int64_t>(cycle));
    outcome.curve.p_mis.push_back(outcome.p_mis.value_or(std::nan("")));
    outcome.curve.p_mis_err.push_back(errors.p_mis);
    outcome.curve.means.push_back(outcome.means);
  };
  std::uint64_t due = 0;
  for (const Reading& reading : last.readings) {
    if (reading.at < due || reading.at >= last.answer_at) continue;
    take(reading.at);
    due = next_on_grid(reading.at);
  }
  take(last.answer_at);
  if (!is_credible(errors_at(passes, last.answer_at))) return outcome;
  outcome.statistics = reader.statistics(last.answer, question.readout);
  store_crossing(passes, question.target, outcome);
  outcome.ran_out_of_cycles = !question.cycles && !outcome.cycles_to_target;
  return outcome;
}

Outcome run_mps(const Problem& problem, const Protocol& protocol, const Question& question,
                const hpc::Context& context) {
  check_limits(problem, protocol);
  const MpsPlan plan(problem, protocol, question);
  const Sites& sites = plan.sites;
  Refinement refinement{question.bond, plan.footprint.affordable_bond(context)};
  const Reader reader(problem, sites, plan.maximal,
                      plan.whole_cycles ? plan.maximal : reachable_sets(sites, sectors_of_elements),
                      Holds::elements);
  Keeper keeper(context);
  std::optional<LongRun> long_run;
  if (plan.whole_cycles) long_run.emplace(problem, protocol, sites, reader, plan.horizon, keeper);
  refinement.run = [&](const Resolution& resolution) {
    long_run ? long_run->follow(resolution)
             : follow_stages(problem, protocol, sites, reader, plan.horizon, resolution, keeper);
  };
  Outcome outcome = outcome_of(refine(refinement, keeper), reader, question);
  // Long steps damp a coherence that turns for ever, and the populations would not show that.
  if (plan.skips && !protocol.driver.is_real()) outcome.statistics.purity.reset();
  return outcome;
}

}  // namespace

Method mps_method() {
  using enum Feature;
  return {.name = "mps",
          .summary = "holds the density matrix as a matrix product state, for long, narrow graphs",
          .features = {finite_time, full_space, lasting_conflicts, other_driver, shrinking, measure,
                       max_cycles, bond, open_end},
          .cost = mps_cost,
          .run = run_mps};
}

}  // namespace misca::qca::mps
