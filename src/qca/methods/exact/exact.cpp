#include "qca/methods/exact/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "base/hash.hpp"
#include "misca/errors.hpp"
#include "qca/curve/best_angle.hpp"
#include "qca/curve/forecast.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/exact/measured_chain.hpp"
#include "qca/methods/exact/precise_cycle.hpp"
#include "qca/methods/exact/reduced_cycle.hpp"
#include "qca/methods/exact/stepped_cycle.hpp"
#include "qca/methods/exact/twin_chain.hpp"
#include "qca/parts.hpp"
#include "qca/policy.hpp"

namespace misca::qca {
namespace {

/// Only a complex drive makes coherences oscillate. A cycle costs about D times as much as
/// orthogonalising against one Krylov vector, and the stride balances the two.
std::uint64_t stride_for(const ReducedCycle& cycle, const Protocol& protocol) {
  if (protocol.driver.is_real() || protocol.measure || cycle.dimension() <= 1000) return 1;
  return std::clamp<std::uint64_t>(3000 / cycle.space().basis().size(), 1, 24) | 1;
}

/// The limit is an analytic function of θ. If it is 0 or 1 at one generic angle, where every mode
/// is fast, then it is so at all, however slowly a barrier lets the probability into its trap.
std::optional<CycleModel::Estimate> limit_at_all_angles(ReducedCycle& cycle,
                                                        const hpc::Context& context,
                                                        const std::string& name) {
  constexpr ModelAccuracy strict{.goal = 1e-11, .worst = 1e-10, .probe = false};
  cycle.set_theta(policy::generic_theta);
  const auto limit = CycleModel(cycle, strict, context, name).estimate(std::nullopt);
  if (!limit || std::min(limit->p_mis, 1 - limit->p_mis) > strict.worst) return std::nullopt;
  return CycleModel::Estimate{limit->p_mis < 0.5 ? 0.0 : 1.0, strict.worst};
}

Outcome model_parts(Vertex size, std::span<const Part> parts, const Question& question,
                    const hpc::Context& context, const ModelAccuracy& accuracy) {
  std::vector<Factor> factors;
  std::vector<PartResult> results;
  std::vector<std::unique_ptr<ReducedCycle>> strided;  // Small, and still needed by their models.
  for (const Part& part : parts) {
    const Problem& problem = part.problem;
    const Protocol& protocol = part.protocol;
    const std::uint64_t name =
        base::hash_of(factors.size(), protocol.theta, protocol.measure, accuracy.goal);
    std::unique_ptr<ReducedCycle> cycle = make_reduced_cycle(problem, protocol, context);
    const std::uint64_t stride = stride_for(*cycle, protocol);
    results.push_back(cycle->space().blank_result());
    Factor& factor = factors.emplace_back(Factor{
        CycleModel(*cycle, accuracy, context, fmt::format("krylov-{:x}", name), stride),
        part.copies.size(), cycle->space().basis().best_sets().size() == cycle->space().size()});
    if (accuracy.probe && factor.model.lacks_digits()) {
      const auto precise = [&] {
        return precise_cycle(problem, protocol, CycleMap::Domain::reachable);
      };
      factor.refine(*cycle, precise_cycle_operations(problem.graph(), protocol), precise, context);
    }
    if (accuracy.probe && !factor.certain && !factor.model.estimate(std::nullopt)) {
      factor.limit = limit_at_all_angles(*cycle, context, fmt::format("violent-{:x}", name));
      cycle->set_theta(protocol.theta);
    }
    if (stride > 1) strided.push_back(std::move(cycle));
  }
  return forecast(size, parts, factors, std::move(results), question);
}

std::uint64_t last_stepped_cycle(const Question& question) {
  return question.cycles.value_or(question.max_cycles.value_or(0));
}

Outcome step_parts(Vertex size, std::span<const Part> parts, const Question& question,
                   const hpc::Context& context) {
  std::deque<SteppedCycle> stepped;
  std::vector<PartResult> results;
  double bytes = 0;
  for (const Part& part : parts) {
    std::unique_ptr<ReducedCycle> cycle = make_reduced_cycle(part.problem, part.protocol, context);
    results.push_back(cycle->space().blank_result());
    context.require_memory(bytes += cycle->bytes(), "stepping all components together",
                           "Try more ranks or a smaller graph.");
    stepped.emplace_back(std::move(cycle), part.protocol, context,
                         fmt::format("steps-{}", stepped.size()));
  }

  Outcome outcome;
  std::vector<double> curve;
  const std::uint64_t last = last_stepped_cycle(question);
  while (curve.size() <= last && (question.cycles || !outcome.cycles_to_target)) {
    double p_mis = 1;
    for (std::size_t p = 0; p < parts.size(); ++p) {
      p_mis *= std::pow(stepped[p].p_mis_after(curve.size()), parts[p].copies.size());
    }
    if (p_mis > question.target && !outcome.cycles_to_target)
      outcome.cycles_to_target = curve.size();
    curve.push_back(p_mis);
    context.progress(static_cast<double>(curve.size()) / static_cast<double>(last + 1));
  }

  double error = 0;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    error += static_cast<double>(parts[p].copies.size()) * stepped[p].error();
    results[p].readings = stepped[p].readings();
    results[p].purity = context.team.sum(stepped[p].squared_norm());
  }
  outcome.cycles = curve.size() - 1;
  outcome.p_mis = curve.back();
  outcome.p_mis_err = error;
  outcome.curve = thinned_curve(curve);
  outcome.ran_out_of_cycles = !question.cycles && !outcome.cycles_to_target;
  join_parts(size, parts, results, question.readout, outcome);
  return outcome;
}

bool is_stepped(const Protocol& protocol, const Question& question) {
  return question.max_cycles || protocol.shrinking != 0;
}

hpc::Cost exact_cost(const Problem& problem, const Protocol& protocol, const Question& question) {
  const bool stepped = is_stepped(protocol, question);
  const double cycles = stepped ? static_cast<double>(last_stepped_cycle(question))
                        : protocol.driver.is_real() ? 100
                                                    : 1000;
  if (cycles > most_stepped_cycles) {
    throw InputError(
        fmt::format("no more than {} cycles are computed in turn", most_stepped_cycles));
  }
  hpc::Cost cost;
  for (const Part& part : parts_of(problem, protocol)) {
    const SetCounts counts = count_sets(part.graph());
    const double width = counts.maximal * (protocol.driver.is_real() ? 1 : 2);
    const double columns = 1e-8 * counts.steps * width;
    const double product = 4e-11 * (protocol.measure ? 1 : counts.sets) * width * width;
    cost.seconds += 1e-3 + cycles * product + (protocol.shrinking != 0 ? cycles : 3) * columns;
    // The relaxation terms take about a tenth of W, and the Krylov vectors 100 states.
    const double bytes =
        protocol.measure ? MeasuredChain::bytes(part.graph(), counts, protocol.driver, {})
                         : 1.1 * CycleMap::bytes(part.graph(), counts, protocol.driver, {}) +
                               (stepped ? 0 : 100 * sizeof(double) * width * counts.maximal / 2);
    cost.bytes = std::max(cost.bytes, bytes);
    cost.ranks = std::max(cost.ranks, std::min(counts.maximal / 16, counts.sets / 2000));
  }
  if (question.best_angle) cost.seconds *= 20;
  return cost;
}

hpc::Cost exact_twin_cost(const Problem& problem, const Protocol& protocol,
                          const Question& question) {
  const double products = is_stepped(protocol, question) ? last_stepped_cycle(question) : 400;
  hpc::Cost cost;
  for (const Part& part : parts_of(problem, protocol)) {
    const SetCounts counts = count_sets(part.graph());
    cost.seconds += counts.complete ? products * (1e-5 + 5e-9 * counts.steps) : any_time;
    cost.bytes =
        std::max(cost.bytes, TwinChain::bytes(counts) + 500 * sizeof(double) * counts.maximal);
  }
  if (question.best_angle) cost.seconds *= 20;
  return cost;
}

Outcome answer_exactly(const Problem& problem, const Protocol& asked, const Question& question,
                       const hpc::Context& context) {
  Protocol protocol = asked;
  std::optional<BestAngle> angles;
  if (question.best_angle) {
    constexpr ModelAccuracy rough{.goal = 1e-5, .worst = 1e-3, .probe = false};
    const auto trial = [&](double theta) {
      protocol.theta = theta;
      return run_exact(problem, protocol, {.target = question.target}, context, rough);
    };
    angles = find_best_angle(trial, question.target, context, largest_theta_for(problem));
    if (angles->starts_above) angles->fastest = asked.theta;
    if (!angles->fastest) return {.angles = angles};
    protocol.theta = *angles->fastest;
  }
  Outcome outcome = run_exact(problem, protocol, question, context);
  outcome.angles = angles;
  if (!protocol.measure && !protocol.classical &&
      outcome.p_mis_limit.value_or(1) <= question.target) {
    protocol.measure = true;
    outcome.measured_limit = run_exact(problem, protocol, {}, context).p_mis_limit;
  }
  return outcome;
}

}  // namespace

Outcome run_exact(const Problem& problem, const Protocol& protocol, const Question& question,
                  const hpc::Context& context, const ModelAccuracy& accuracy) {
  const std::vector<Part> parts = parts_of(problem, protocol);
  return is_stepped(protocol, question)
             ? step_parts(problem.size(), parts, question, context)
             : model_parts(problem.size(), parts, question, context, accuracy);
}

Method exact_method() {
  using enum Feature;
  return {.name = "exact",
          .summary = "is the cycle on the maximal sets, at an endless t",
          .finds_traps = true,
          .automatic_seconds = any_time,
          .features = {other_driver, shrinking, measure, best_angle, max_cycles, open_end},
          .cost = exact_cost,
          .run = answer_exactly};
}

Method exact_twin_method() {
  using enum Feature;
  return {.name = "exact",
          .summary = "is the twin's Markov chain on the maximal sets",
          .classical = true,
          .automatic_seconds = policy::seconds_for_exact_twin,
          .features = {shrinking, best_angle, max_cycles, open_end},
          .cost = exact_twin_cost,
          .run = answer_exactly};
}

}  // namespace misca::qca
