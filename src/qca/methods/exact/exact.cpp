#include "qca/methods/exact/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "base/hash.hpp"
#include "misca/errors.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/exact/forecast.hpp"
#include "qca/methods/exact/measured_chain.hpp"
#include "qca/methods/exact/parts.hpp"
#include "qca/methods/exact/reduced_cycle.hpp"
#include "qca/methods/exact/stepped_cycle.hpp"

namespace misca::qca {
namespace {

/// The probabilities among the readings of a ReducedCycle.
std::vector<double> populations_in(std::span<const double> readings) {
  std::vector<double> populations;
  for (std::size_t i = 1; i < readings.size(); ++i) {
    populations.push_back(std::clamp(readings[i], 0.0, 1.0));
  }
  return populations;
}

/// Only a complex drive makes coherences oscillate. A cycle costs about D times as much as
/// orthogonalising against one Krylov vector, and the stride balances the two.
std::uint64_t stride_for(const ReducedCycle& cycle, const Protocol& protocol) {
  if (protocol.driver.is_real() || protocol.measure || cycle.dimension() <= 1000) return 1;
  return std::clamp<std::uint64_t>(3000 / cycle.basis().size(), 1, 24) | 1;
}

/// The limit is an analytic function of θ. If it is 0 or 1 at one generic angle, where every mode
/// is fast, then it is so at all, however slowly a barrier lets the probability into its trap.
std::optional<CycleModel::Estimate> limit_at_all_angles(ReducedCycle& cycle,
                                                        const hpc::Context& context,
                                                        const std::string& name) {
  constexpr ModelAccuracy strict{.goal = 1e-11, .worst = 1e-10, .shake = false};
  cycle.set_theta(violent_theta);
  const auto limit = CycleModel(cycle, strict, context, name).estimate(std::nullopt);
  if (!limit || std::min(limit->p_mis, 1 - limit->p_mis) > strict.worst) return std::nullopt;
  return CycleModel::Estimate{limit->p_mis < 0.5 ? 0.0 : 1.0, strict.worst};
}

/// Runs the parts of a graph one after another, and joins what they give.
class ExactRun {
 public:
  ExactRun(const Graph& graph, const Protocol& protocol, const hpc::Context& context)
      : size_(graph.size()), parts_(parts_of(graph, protocol)), context_(context) {}

  Outcome by_model(const Question& question, const ModelAccuracy& accuracy) {
    std::vector<Factor> factors;
    for (const Part& part : parts_) {
      const std::uint64_t name =
          base::hash_of(factors.size(), part.protocol.theta, part.protocol.measure, accuracy.goal);
      const std::unique_ptr<ReducedCycle> cycle = open(part);
      const Basis& basis = cycle->basis();
      Factor& factor = factors.emplace_back(
          Factor{CycleModel(*cycle, accuracy, context_, fmt::format("krylov-{:x}", name),
                            stride_for(*cycle, part.protocol)),
                 part.copies.size(), basis.is_maximum(basis.maximal_sets().front())});
      if (accuracy.shake && !factor.certain && !factor.model.estimate(std::nullopt)) {
        factor.limit = limit_at_all_angles(*cycle, context_, fmt::format("violent-{:x}", name));
      }
    }
    Outcome outcome = forecast(factors, question);
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      sets_[p].probability = populations_in(factors[p].model.readings(outcome.cycles));
      sets_[p].limit = populations_in(factors[p].model.readings(std::nullopt));
    }
    return finish(std::move(outcome));
  }

  /// Without question.cycles it stops at the target, or else after `most_cycles`.
  Outcome by_steps(const Question& question, std::uint64_t most_cycles) {
    std::deque<SteppedCycle> stepped;
    double bytes = 0;
    for (const Part& part : parts_) {
      std::unique_ptr<ReducedCycle> cycle = open(part);
      context_.require_memory(bytes += cycle->bytes(), "stepping all components together",
                              "Try more ranks or a smaller graph.");
      stepped.emplace_back(std::move(cycle), part.protocol, context_,
                           fmt::format("steps-{}", stepped.size()));
    }
    Outcome outcome;
    std::vector<double> curve;
    const std::uint64_t last = question.cycles.value_or(most_cycles);
    while (curve.size() <= last && (question.cycles || !outcome.cycles_to_target)) {
      double p_mis = 1;
      for (std::size_t p = 0; p < parts_.size(); ++p) {
        p_mis *= std::pow(stepped[p].p_mis_after(curve.size()), parts_[p].copies.size());
      }
      if (p_mis > question.target && !outcome.cycles_to_target) {
        outcome.cycles_to_target = curve.size();
      }
      curve.push_back(p_mis);
      context_.progress(static_cast<double>(curve.size()) / static_cast<double>(last + 1));
    }
    double error = 0;
    for (std::size_t p = 0; p < parts_.size(); ++p) {
      error += static_cast<double>(parts_[p].copies.size()) * stepped[p].error();
      sets_[p].probability = populations_in(stepped[p].readings());
    }
    outcome.cycles = curve.size() - 1;
    outcome.p_mis = curve.back();
    outcome.p_mis_err = error;
    outcome.curve = thinned_curve(curve);
    return finish(std::move(outcome));
  }

 private:
  std::unique_ptr<ReducedCycle> open(const Part& part) {
    std::unique_ptr<ReducedCycle> cycle = make_reduced_cycle(part.graph, part.protocol, context_);
    const Basis& basis = cycle->basis();
    mis_size_ += part.copies.size() * basis.mis_size();
    MaximalSets& sets = sets_.emplace_back();
    for (const SetIndex set : basis.maximal_sets()) sets.bits.push_back(basis.bits(set));
    return cycle;
  }

  Outcome finish(Outcome outcome) const {
    outcome.mis_size = mis_size_;
    if (outcome.p_mis) outcome.maximal_sets = join_maximal_sets(size_, parts_, sets_);
    return outcome;
  }

  Vertex size_;
  std::vector<Part> parts_;
  const hpc::Context& context_;
  Vertex mis_size_ = 0;
  std::vector<MaximalSets> sets_;  ///< By part.
};

}  // namespace

void check_exact(const Graph& graph, const Protocol& protocol, const Question& question) {
  if (std::isfinite(protocol.t) || protocol.noise.any() || protocol.space == Space::full) {
    throw InputError("the exact cycle needs --t inf and --space independent, and takes no noise");
  }
  if (!is_independent(graph, occupied_vertices(protocol.initial, graph.size()))) {
    throw InputError("the exact cycle needs an --initial that is an independent set");
  }
  if (protocol.shrinking != 0 && (!question.cycles || *question.cycles > most_stepped_cycles)) {
    throw InputError(fmt::format(
        "with a shrinking angle each cycle is computed in turn, so give --max-cycles or "
        "--cycles, up to {}",
        most_stepped_cycles));
  }
}

Outcome run_exact(const Graph& graph, const Protocol& protocol, const Question& question,
                  const hpc::Context& context, const ModelAccuracy& accuracy) {
  check_exact(graph, protocol, question);
  ExactRun run(graph, protocol, context);
  return protocol.shrinking == 0 ? run.by_model(question, accuracy) : run.by_steps(question, 0);
}

Outcome step_exact(const Graph& graph, const Protocol& protocol, const Question& question,
                   std::uint64_t most_cycles, const hpc::Context& context) {
  check_exact(graph, protocol, {.cycles = most_cycles});
  return ExactRun(graph, protocol, context).by_steps(question, most_cycles);
}

ExactCost exact_cost(const Graph& graph, const Protocol& protocol, const Question& question) {
  const bool stepped = protocol.shrinking != 0;
  const double cycles = stepped ? static_cast<double>(question.cycles.value_or(0))
                        : protocol.driver.is_real() ? 100
                                                    : 1000;
  ExactCost cost;
  for (const Part& part : parts_of(graph, protocol)) {
    SetCounts counts = count_sets(part.graph, [](const SetCounts& c) { return c.sets > 1e6; });
    if (!counts.complete && counts.sets < 0x1p31) complete_by_census(part.graph, counts);
    const double width = counts.maximal * (protocol.driver.is_real() ? 1 : 2);
    const double columns = 1e-8 * counts.steps * width;
    const double product = 4e-11 * (protocol.measure ? 1 : counts.sets) * width * width;
    cost.seconds += 1e-3 + cycles * product + (stepped ? cycles : 3) * columns;
    // The relaxation terms take about a tenth of W, and the Krylov vectors 100 states.
    const double bytes =
        protocol.measure ? MeasuredChain::bytes(part.graph, counts, protocol.driver, {})
                         : 1.1 * CycleMap::bytes(part.graph, counts, protocol.driver, {}) +
                               (stepped ? 0 : 100 * sizeof(double) * width * counts.maximal / 2);
    cost.bytes = std::max(cost.bytes, bytes);
    cost.ranks = std::max(cost.ranks, std::min(counts.maximal / 16, counts.sets / 2000));
  }
  return cost;
}

}  // namespace misca::qca
