#include "qca/methods/twin/twin.hpp"

#include <fmt/format.h>

#include <cmath>

#include "misca/errors.hpp"
#include "qca/curve/best_angle.hpp"
#include "qca/methods/twin/search.hpp"

namespace misca::qca::twin {
namespace {

/// The horizon of a run that has neither a number of cycles nor an optimum to aim at.
std::uint64_t blind_horizon(const Question& question, double theta) {
  return question.max_cycles.value_or(cycles_to_empty(100, theta));
}

hpc::Cost cost_of_twin(const Problem& problem, const Protocol& protocol, const Question& question) {
  const auto runs = static_cast<double>(question.trajectories);
  if ((question.best_angle || !question.cycles) && runs < fewest_runs_to_cross(question.target)) {
    throw InputError(
        fmt::format("{} trajectories cannot show that P_MIS is above {}: that takes at least {}",
                    runs, question.target, fewest_runs_to_cross(question.target)));
  }
  const Graph& graph = problem.graph();
  const std::uint64_t horizon = question.cycles.value_or(blind_horizon(question, protocol.theta));
  const std::vector<double> angles = coin_angles(problem, protocol.driver, protocol.theta);
  double updates = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const double degree = graph.degree(v);
    const double removals = horizon * flip_chance(angles[v]) / (degree + 1);
    updates += (1 + removals) * (degree + 4);
  }
  return {.seconds = 4e-9 * updates * runs * (question.best_angle ? 20 : 1),
          .bytes = Sampler::bytes(graph, horizon),
          .ranks = runs};
}

void report_target(const Sample& sample, const Question& question, Outcome& outcome) {
  const Crossing crossing = crossing_of(sample, question.target);
  outcome.cycles_to_target_low = crossing.low;
  outcome.cycles_to_target_high = crossing.high;
  if (crossing.high) {
    outcome.cycles_to_target = crossing.cycle;
    if (!question.cycles) outcome.cycles = crossing.cycle;
  } else if (!question.cycles) {
    // Noise alone lifts some points of a long curve that stays just under the target.
    outcome.ran_out_of_cycles = true;
  } else if (sample.curve.back().p_mis.value > question.target) {
    outcome.cycles_to_target = crossing.cycle;
    outcome.note =
        "P_MIS ends above the target by less than its noise, so it may not have passed it";
  }
}

void report_sample(const Sample& sample, const Question& question, bool knows_optimum,
                   Outcome& outcome) {
  outcome.cycles = sample.batch.horizon;
  if (knows_optimum) report_target(sample, question, outcome);
  for (const Sample::Point& point : sample.curve) {
    outcome.curve.cycles.push_back(static_cast<std::int64_t>(point.cycle));
    outcome.curve.means.push_back(point.means);
    if (point.cycle == outcome.cycles) outcome.means = point.means;
    if (!knows_optimum) continue;
    outcome.curve.p_mis.push_back(point.p_mis.value);
    outcome.curve.p_mis_err.push_back(point.p_mis.error);
    if (point.cycle != outcome.cycles) continue;
    outcome.p_mis = point.p_mis.value;
    outcome.p_mis_err = point.p_mis.error;
  }
}

Outcome run_twin(const Problem& problem, const Protocol& protocol, const Question& question,
                 const hpc::Context& context) {
  const Sampler sampler(problem, protocol, question.optimum, context);
  Search search(sampler, question, context);
  Outcome outcome;
  double theta = protocol.theta;
  if (question.best_angle) {
    if (!question.optimum) {
      outcome.note = "without the optimum there is no P_MIS to choose an angle by";
      return outcome;
    }
    BestAngle& angles = outcome.angles.emplace(search.find_angle(largest_theta_for(problem)));
    if (angles.starts_above) angles.fastest = Protocol().theta;
    outcome.ran_out_of_cycles = !angles.fastest;
    if (!angles.fastest) return outcome;
    theta = *angles.fastest;
  }
  const Sample sample =
      question.optimum && !question.cycles
          ? search.follow_to_target(theta)
          : sampler.sample({theta, question.seed, question.trajectories,
                            question.cycles.value_or(blind_horizon(question, theta))},
                           question.readout);
  const bool knows_optimum =
      question.optimum && !question.optimum->exceeded_by(sample.record.weight);
  report_sample(sample, question, knows_optimum, outcome);
  // A search goes past the target, and its runs are repeated up to there only on request.
  const bool searched = question.optimum && !question.cycles;
  if (searched && (question.readout.shots > 0 || question.readout.correlations)) {
    Batch batch = sample.batch;
    batch.horizon = outcome.cycles.value_or(batch.horizon);
    outcome.statistics = sampler.sample(batch, question.readout).statistics;
  } else if (outcome.cycles == sample.batch.horizon) {
    outcome.statistics = sample.statistics;
  }
  outcome.best_set = sampler.best_set(sample);
  return outcome;
}

}  // namespace

Method sampled_twin_method() {
  return {.name = "trajectories",
          .summary = "samples runs of the twin, on a graph of any size",
          .classical = true,
          .samples = true,
          .needs_optimum = true,
          .automatic_seconds = any_time,
          .features = {Feature::full_space, Feature::best_angle, Feature::max_cycles,
                       Feature::open_end},
          .cost = cost_of_twin,
          .run = run_twin};
}

}  // namespace misca::qca::twin
