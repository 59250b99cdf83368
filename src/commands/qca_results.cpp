#include "commands/qca_results.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>

#include "commands/best_set.hpp"
#include "commands/optimum.hpp"
#include "commands/qca_states.hpp"
#include "commands/statistics.hpp"
#include "qca/likeliest.hpp"
#include "qca/methods/exact/symmetry.hpp"
#include "qca/policy.hpp"

#include <cmath>
#include "commands/lists.hpp"

namespace misca::commands {
namespace {

/// "0=1 4=5=6", in the graph's own labels.
std::string twins_text(const sweep::Job& job) {
  std::string text;
  for (const std::vector<Vertex>& twins : qca::twin_classes(job.problem)) {
    if (!text.empty()) text += ' ';
    for (const Vertex v : twins) text += (v == twins.front() ? "" : "=") + job.instance.label(v);
  }
  return text;
}

/// "The probability ends in {0} (0.5), {1} (0.5). ": the few sets that hold most in the limit.
std::string destinations_text(const graph::Instance& instance, const qca::LikelySets& sets) {
  constexpr std::size_t most_named = 4;
  const std::vector<std::uint32_t> order = qca::likeliest_first(sets.limit, most_named + 1);
  std::string text;
  for (std::size_t i = 0; i < order.size() && (i == 0 || sets.limit[order[i]] > 1e-3); ++i) {
    if (i == most_named) return text + " and others. ";
    std::string members;
    for (const Vertex v : qca::occupied_vertices(sets.bits[order[i]], instance.graph.size())) {
      members += (members.empty() ? "" : " ") + instance.label(v);
    }
    text += fmt::format("{}{{{}}} ({:.3g})", i == 0 ? "The probability ends in " : ", ", members,
                        sets.limit[order[i]]);
  }
  return text.empty() ? text : text + ". ";
}

void flag_horizon(const qca::Question& question, store::Row& row) {
  row.flag(store::Status::censored, question.max_cycles
                                        ? "--max-cycles ended the run"
                                        : "P_MIS had not clearly passed the target when the runs "
                                          "ended. --max-cycles sets their length");
}

void flag_open_question(const qca::Question& question, const qca::Outcome& outcome,
                        store::Row& row) {
  if (outcome.ran_out_of_cycles) return flag_horizon(question, row);
  if (outcome.skipped_model)
    row.note(
        "Only these cycles were computed: leave out --cycles for the peak, the limit and a later "
        "target.");
  const bool decided = outcome.cycles_to_target || outcome.never_reaches_target;
  const bool has_what_was_asked =
      outcome.p_mis && (question.cycles || question.max_cycles || outcome.p_mis_limit ||
                        outcome.cycles_to_target_low);
  // A curve that goes on changing for longer than any computation can follow is no failure.
  const bool is_censored = outcome.outlasts_precision && !question.cycles;
  if (is_censored) return row.flag(store::Status::censored, outcome.note);
  if (!has_what_was_asked && !outcome.note.empty()) {
    return row.flag(store::Status::unconverged, outcome.note);
  }
  if (!outcome.note.empty()) row.note(outcome.note);
  if (decided) return;
  if (question.cycles) {
    row.note("P_MIS did not pass the target on the cycles computed, and later ones are unknown");
  } else {
    row.flag(store::Status::unconverged, "whether P_MIS ever passes the target is unknown");
  }
}

void store_curve(qca::Curve curve, store::Row& row) {
  curve.p_mis.resize(curve.cycles.size(), std::nan(""));
  row.set_series("curve/cycle", std::move(curve.cycles));
  row.set_series("curve/p_mis", std::move(curve.p_mis));
  row.set_series("curve/p_mis_err", std::move(curve.p_mis_err));
  for (std::size_t i = 0; i < qca::observables.size(); ++i) {
    std::vector<double> values, errors;
    for (const qca::MeanEstimates& means : curve.means) {
      values.push_back(means[i].value);
      errors.push_back(means[i].error);
    }
    row.set_series(fmt::format("curve/{}", qca::observables[i].name), std::move(values));
    row.set_series(fmt::format("curve/{}_err", qca::observables[i].name), std::move(errors));
  }
}

/// What `--theta optimal` found, or why it found nothing.
void store_angles(const qca::Protocol& protocol, const qca::BestAngle& best,
                  const std::string& twins, store::Row& row) {
  if (best.starts_above)
    row.note("P_MIS is above the target before the first cycle, so any angle will do");
  row.set("theta", best.fastest);
  if (!best.ran_out_of_room) row.set("theta_max", best.largest);
  if (!best.fastest) {
    row.note(fmt::format(
        "no angle from {:.3g} to {:.3f} was seen to reach the target: P_MIS peaks at {:.6g}. {}Try "
        "{}one angle to see where the probability ends",
        best.smallest_tried, best.largest_tried, best.highest_peak,
        twins.empty() ? "" : "Twin vertices: " + twins + ". ",
        protocol.measure || protocol.classical ? "" : "--measure or --driver mixed, or "));
  }
  if (best.undecided.empty()) return;
  const std::string open =
      fmt::format("at theta = {:.4g} the curve could not be followed to its end",
                  fmt::join(best.undecided, ", "));
  best.ran_out_of_room ? row.flag(store::Status::unconverged, open + ". Try more --memory")
                       : row.note(open + ", for a mode that decays too slowly or never");
}

/// Says whether a coherent run is trapped, and if so where and by which twins.
void store_trapping(const sweep::Job& job, const qca::Outcome& outcome, double target,
                    const std::string& twins, store::Row& row) {
  const double limit = outcome.p_mis_limit.value_or(0);
  if (limit > target) return row.set("trapped", 0);
  if (!outcome.measured_limit) return;
  const bool trapped = *outcome.measured_limit > limit + qca::policy::trapping_loss;
  row.set("trapped", trapped ? 1 : 0);
  const char* no_twins = job.problem.weighted()
                             ? "No twin vertices have equal weights, but unequal ones trap too"
                             : "The graph has no twin vertices";
  if (trapped) {
    row.note(fmt::format(
        "trapped by interference: P_MIS tends to {:.3f}, and with --measure to {:.3f}. {}{}", limit,
        *outcome.measured_limit, destinations_text(job.instance, outcome.maximal_sets),
        twins.empty() ? no_twins : "Twin vertices: " + twins));
  } else if (outcome.never_reaches_target) {
    row.note("P_MIS never passes the target at this angle. Try --theta optimal");
  }
}

}  // namespace

std::vector<store::Column> qca_columns() {
  using store::Kind;
  std::vector<store::Column> columns{
      {"protocol", Kind::text, "coherent, measured, or the classical twin."},
      {"p_mis", Kind::real,
       "The probability of a maximum independent set after `cycles`, or in the limit if that is "
       "empty."},
      {"p_mis_err", Kind::real,
       "Its estimated error bound, or the standard error of a sample with the bias of a cutoff."},
      {"cut_bias", Kind::real, "The part of p_mis_err that is the estimated bias of --cutoff.", "",
       false},
      {"cycles_to_target", Kind::count,
       "The first cycle with P_MIS above the target; empty if never.", "cycles"},
      {"cycles_to_target_low", Kind::count,
       "Its 95% interval if it is sampled, or its error with mps: low end.", "cycles"},
      {"cycles_to_target_high", Kind::count, "The high end; empty if the sample cannot give one.",
       "cycles"},
      {"p_mis_peak", Kind::real, "The highest P_MIS over all cycles."},
      {"p_mis_limit", Kind::real, "P_MIS after endless cycles from this start."},
      {"theta_max", Kind::real, "With --theta optimal, the largest angle seen to reach the target.",
       "rad"},
      {"trapped", Kind::count,
       fmt::format("1 if the limit misses the target, and measuring would raise it by over {}.",
                   qca::policy::trapping_loss),
       "", false},
      {"twins", Kind::text, "Adjacent vertices with the same other neighbours, as in `0=1 4=5=6`.",
       "", false}};
  append(columns, mean_columns("when p_mis holds", "The error"));
  append(columns, {best_size_column(), best_weight_column(), bond_column()});
  return columns;
}

std::vector<store::Series> qca_series() {
  using store::Element;
  std::vector<store::Series> series{
      {"curve/cycle", Element::integer, "Rising cycles, from 0: at first all, then ever fewer.",
       "cycles"},
      {"curve/p_mis", Element::real, "P_MIS after each of them."},
      {"curve/p_mis_err", Element::real, "Its error, if it is sampled or from mps."}};
  append(series, likeliest_series("maximal_sets", "The maximal sets, the likeliest first",
                                  "when p_mis holds"));
  append(series, {{"maximal_sets/limit", Element::real, "Its probability after endless cycles."},
                  best_set_series()});
  for (const qca::Observable& observable : qca::observables) {
    const std::string name = fmt::format("curve/{}", observable.name);
    series.push_back({name, Element::real,
                      fmt::format("The mean {}, of a sampled twin, sparse trajectories or mps.",
                                  observable.meaning)});
    series.push_back({name + "_err", Element::real, "Its error."});
  }
  return series;
}

void store_outcome(const sweep::Job& job, const qca::Method& method, const qca::Protocol& protocol,
                   const qca::Question& question, qca::Outcome outcome, store::Row& row) {
  const std::string twins = method.samples || protocol.classical ? "" : twins_text(job);
  row.set("twins", twins);
  if (outcome.angles) store_angles(protocol, *outcome.angles, twins, row);
  if (outcome.angles && !outcome.angles->fastest) {
    if (outcome.ran_out_of_cycles) flag_horizon(question, row);
    return;
  }

  if (outcome.optimum) store_optimum(*outcome.optimum, row);
  std::optional<problem::Optimum> optimum = outcome.optimum ? outcome.optimum : question.optimum;
  if (!optimum && question.readout.shots > 0) optimum = find_optimum(job, row);
  qca::Statistics statistics = std::move(outcome.statistics);
  row.set("bond", outcome.bond);
  if (!outcome.best_set.empty()) {
    store_best_set(job.problem, outcome.best_set, row);
    if (question.optimum && !credible_optimum(job, outcome.best_set, row)) {
      outcome = {.cycles = outcome.cycles, .means = outcome.means};
      optimum.reset();
    }
  }
  store_statistics(job.problem, optimum, std::move(statistics), row);
  store_means(outcome.means, row);
  row.set("cut_bias", outcome.cut_bias);
  row.set("cycles_to_target_low", outcome.cycles_to_target_low);
  row.set("cycles_to_target_high", outcome.cycles_to_target_high);
  row.set("cycles", outcome.cycles);
  row.set("p_mis", outcome.p_mis);
  row.set("p_mis_err", outcome.p_mis_err);
  row.set("cycles_to_target", outcome.cycles_to_target);
  row.set("p_mis_peak", outcome.p_mis_peak);
  row.set("p_mis_limit", outcome.p_mis_limit);
  if (method.needs_optimum && !outcome.p_mis) {  // The row is unproven.
    if (!outcome.note.empty()) row.note(outcome.note);
  } else if (method.has(qca::Feature::open_end)) {
    flag_open_question(question, outcome, row);
  }
  if (!outcome.maximal_sets.complete) {
    row.note(fmt::format("only the likeliest {} maximal sets are stored",
                         outcome.maximal_sets.bits.size()));
  }
  if (method.finds_traps && !protocol.measure) {
    store_trapping(job, outcome, question.target, twins, row);
  } else if (outcome.never_reaches_target && !outcome.cycles) {
    row.note(fmt::format("P_MIS never passes the target, so p_mis is its limit{}",
                         twins.empty() || protocol.measure ? "" : ". Twin vertices: " + twins));
  }
  store_curve(std::move(outcome.curve), row);
  row.set_series("maximal_sets/limit", std::move(outcome.maximal_sets.limit));
  store_likeliest("maximal_sets", std::move(outcome.maximal_sets), row);
}

}  // namespace misca::commands
