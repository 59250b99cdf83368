#include "qca/cycle/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/hash.hpp"
#include "hpc/checkpoint.hpp"
#include "misca/errors.hpp"
#include "qca/cycle/cycle_map.hpp"
#include "qca/cycle/forecast.hpp"
#include "qca/cycle/measured_chain.hpp"
#include "qca/cycle/parts.hpp"
#include "qca/cycle/reduced_cycle.hpp"

namespace misca::qca {
namespace {

constexpr std::uint64_t most_shrinking_cycles = 10'000'000;

/// The probabilities among the readings of a ReducedCycle.
std::vector<double> populations_in(std::span<const double> readings) {
  std::vector<double> populations;
  for (std::size_t i = 1; i < readings.size(); ++i) {
    populations.push_back(std::clamp(readings[i], 0.0, 1.0));
  }
  return populations;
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
          Factor{CycleModel(*cycle, accuracy, context_, fmt::format("krylov-{:x}", name)),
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

  /// For an angle that changes, where no cycle is like another.
  Outcome by_steps(std::uint64_t cycles, double target) {
    std::vector<double> p_mis(cycles + 1, 1);
    double error = 0;
    for (const Part& part : parts_) {
      const auto copies = static_cast<double>(part.copies.size());
      const std::unique_ptr<ReducedCycle> cycle = open(part);
      error += copies * cycle->trace_gain() * (cycle->noise() + 0x1p-52) *
               static_cast<double>(cycles + 1);
      const std::vector<double> own = step_through(*cycle, part.protocol, cycles);
      for (std::uint64_t r = 0; r <= cycles; ++r) p_mis[r] *= std::pow(own[r], copies);
    }
    Outcome outcome{.cycles = cycles, .p_mis = p_mis.back(), .p_mis_err = error};
    const auto above = std::ranges::find_if(p_mis, [&](double p) { return p > target; });
    if (above != p_mis.end()) outcome.cycles_to_target = above - p_mis.begin();
    outcome.curve = thinned_curve(p_mis);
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

  /// P_MIS of the part that was opened last, after each cycle.
  std::vector<double> step_through(ReducedCycle& cycle, const Protocol& protocol,
                                   std::uint64_t cycles) {
    std::vector<double> state = cycle.start();
    std::vector<double> p_mis{cycle.observe(state)[0]};
    const std::uint64_t offset = context_.team.part(cycle.dimension()).begin;
    hpc::Checkpoint checkpoint(context_, fmt::format("steps-{}", sets_.size()));
    checkpoint.restore(p_mis, {state, offset});
    while (p_mis.size() <= cycles) {
      cycle.set_theta(protocol.theta_at(p_mis.size()));
      const std::vector<double> change = cycle.change(state);
      for (std::size_t i = 0; i < state.size(); ++i) state[i] += change[i];
      p_mis.push_back(std::clamp(cycle.observe(state)[0], 0.0, 1.0));
      context_.progress(static_cast<double>(p_mis.size() - 1) / static_cast<double>(cycles));
      checkpoint.offer(p_mis, {state, offset});
    }
    sets_.back().probability = populations_in(cycle.observe(state));
    return p_mis;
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
  if (protocol.shrinking != 0 && (!question.cycles || *question.cycles > most_shrinking_cycles)) {
    throw InputError(fmt::format(
        "with a shrinking angle each cycle is computed in turn, so give --cycles, up to {}",
        most_shrinking_cycles));
  }
}

Outcome run_exact(const Graph& graph, const Protocol& protocol, const Question& question,
                  const hpc::Context& context, const ModelAccuracy& accuracy) {
  check_exact(graph, protocol, question);
  ExactRun run(graph, protocol, context);
  return protocol.shrinking == 0 ? run.by_model(question, accuracy)
                                 : run.by_steps(question.cycles.value_or(0), question.target);
}

ExactCost exact_cost(const Graph& graph, const Protocol& protocol, const Question& question) {
  const bool stepped = protocol.shrinking != 0;
  const double cycles = stepped ? static_cast<double>(question.cycles.value_or(0)) : 100;
  ExactCost cost;
  for (const Part& part : parts_of(graph, protocol)) {
    const SetCounts counts =
        count_sets(part.graph, [](const SetCounts& c) { return c.sets > 4e6; });
    const double width = counts.maximal * (protocol.driver.is_real() ? 1 : 2);
    const double columns = 1e-8 * counts.steps * width;
    const double product = 4e-11 * (protocol.measure ? 1 : counts.sets) * width * width;
    cost.seconds += 1e-3 + cycles * product + (stepped ? cycles : 3) * columns;
    const auto bytes = protocol.measure
                           ? MeasuredChain::bytes(part.graph, counts, protocol.driver, {})
                           : CycleMap::bytes(part.graph, counts, protocol.driver, {});
    cost.bytes = std::max(cost.bytes, bytes);
    cost.ranks = std::max(cost.ranks, std::min(counts.maximal / 16, counts.sets / 2000));
  }
  return cost;
}

}  // namespace misca::qca
