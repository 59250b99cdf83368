#include "qca/methods/trajectories/trajectories.hpp"

#include "base/added_field.hpp"
#include "graph/operations.hpp"
#include "hpc/ensemble.hpp"
#include "qca/methods/trajectories/wave_function.hpp"
#include "qca/parts.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca {
namespace {

struct TrajectoryTally {
  std::vector<hpc::SampleSums> by_cycle;
  base::Added<SampledMeans> means;  ///< After the last cycle, like the next.
  base::Added<SampleCounts> measured;

  void merge(const TrajectoryTally& other) {
    for (std::size_t cycle = 0; cycle < by_cycle.size(); ++cycle)
      by_cycle[cycle].merge(other.by_cycle[cycle]);
    means.merge(other.means);
    measured.merge(other.measured);
  }
  auto fields() { return std::tie(by_cycle, means, measured); }
};

double jump_model_bytes(const Problem& problem, const SetCounts& counts, const Protocol& protocol,
                        int threads) {
  const double amplitude = protocol.driver.is_real() ? sizeof(double) : 2 * sizeof(double);
  const int drives = problem.weighted() && protocol.shrinking != 0 ? 1 + threads : 1;
  return Basis::bytes(counts) + drives * Drive::bytes(problem.graph(), counts, protocol.driver) +
         threads * WaveFunction<double>::vectors * amplitude * counts.sets + 1e3;
}

std::vector<JumpModel> jump_models(const Problem& problem, const Protocol& protocol,
                                   std::uint64_t cycles, const hpc::Context& context) {
  // Each thread has a tally, and each rank a copy of every rank's while they are merged.
  double bytes =
      sizeof(hpc::SampleSums) * (cycles + 1.0) * (context.threads + 4 + 2 * context.team.size());
  context.require_memory(bytes, "the curve of the trajectories", "Try fewer cycles.");
  const std::vector<std::vector<Vertex>> parts = graph::components(problem.graph());
  std::vector<SetCounts> counts;
  for (const std::vector<Vertex>& part : parts) {
    const Problem component = problem.part(part);
    const auto total = [&](const SetCounts& sets) {
      return bytes + jump_model_bytes(component, sets, protocol, context.threads);
    };
    counts.push_back(require_sets_fit(
        component.graph(), context, total, "a trajectory",
        "Each rank holds whole trajectories: try fewer ranks on a node, or a smaller graph."));
    bytes = total(counts.back());
  }
  std::vector<JumpModel> models;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    models.emplace_back(problem.part(parts[i]), counts[i], protocol.restricted_to(parts[i]));
  }
  return models;
}

template <class Amplitude>
TrajectoryTally sum_trajectories(const Problem& problem, const Protocol& protocol,
                                 const Question& question, const hpc::Context& context) {
  const std::uint64_t cycles = question.cycles.value_or(0);
  const std::vector<JumpModel> models = jump_models(problem, protocol, cycles, context);
  const std::vector<std::vector<Vertex>> vertices = graph::components(problem.graph());
  std::vector<std::vector<WaveFunction<Amplitude>>> states(context.threads);
  const auto sample = [&](std::uint64_t trajectory, TrajectoryTally& tally, int thread) {
    std::vector<WaveFunction<Amplitude>>& components = states[thread];
    while (components.size() < models.size())
      components.emplace_back(models[components.size()], context);
    hpc::RandomStream random(question.seed, trajectory);
    Means means{};
    for (std::uint64_t cycle = 0; cycle <= cycles; ++cycle) {
      double p_mis = 1;
      for (WaveFunction<Amplitude>& state : components) {
        if (cycle == 0) {
          state.start(random);
        } else {
          state.drive(protocol.theta_at(cycle), random);
          state.relax(random);
        }
        p_mis *= state.p_mis();
        if (cycle == cycles) means.add(state.means());
        if (protocol.measure) state.measure(random);
      }
      tally.by_cycle[cycle].add(p_mis);
    }
    tally.means.value.add(means);
    std::vector<Vertex> occupied;
    for (std::size_t c = 0; c < models.size(); ++c) {
      for (const Vertex v : models[c].basis.members(components[c].draw_set(random)))
        occupied.push_back(vertices[c][v]);
    }
    tally.measured.value.add(trajectory, occupied);
  };
  const TrajectoryTally empty{std::vector<hpc::SampleSums>(cycles + 1),
                              {SampledMeans(problem)},
                              {SampleCounts(problem.size(), question.readout)}};
  return hpc::sum_ensemble(context, "trajectories", question.trajectories, empty, sample);
}

hpc::Cost trajectory_cost(const Problem& problem, const Protocol& protocol,
                          const Question& question) {
  const double noise = protocol.noise.decay + protocol.noise.dephasing;
  hpc::Cost cost{.ranks = static_cast<double>(question.trajectories)};
  for (const Part& part : parts_of(problem, protocol)) {
    const double n = part.problem.size();
    const SetCounts counts = count_sets(part.graph());
    const double jumps = noise > 0 ? noise * n * (protocol.t + protocol.theta) : 0;
    const double cycle =
        1e-8 * counts.steps * (1 + protocol.theta * n) + 1e-8 * counts.sets * jumps + 1e-6;
    cost.seconds += part.copies.size() * cycle * (question.cycles.value_or(0) + 1.0) * cost.ranks;
    cost.bytes += part.copies.size() * jump_model_bytes(part.problem, counts, protocol, 1);
  }
  return cost;
}

}  // namespace

Outcome run_trajectories(const Problem& problem, const Protocol& protocol, const Question& question,
                         const hpc::Context& context) {
  const auto sum =
      protocol.driver.is_real() ? sum_trajectories<double> : sum_trajectories<std::complex<double>>;
  const TrajectoryTally tally = sum(problem, protocol, question, context);
  const auto runs = static_cast<double>(question.trajectories);
  std::vector<double> p_mis;
  for (const hpc::SampleSums& sums : tally.by_cycle) p_mis.push_back(sums.probability(runs).value);
  Outcome outcome{.cycles = question.cycles, .p_mis = p_mis.back(), .curve = thinned_curve(p_mis)};
  for (const std::int64_t cycle : outcome.curve.cycles) {
    outcome.curve.p_mis_err.push_back(tally.by_cycle[cycle].probability(runs).error);
  }
  outcome.p_mis_err = outcome.curve.p_mis_err.back();
  if (tally.means.known) outcome.means = tally.means.value.estimates(runs);
  if (tally.measured.known) outcome.statistics = tally.measured.value.finish();
  return outcome;
}

Method trajectory_method() {
  using enum Feature;
  return {.name = "trajectories",
          .summary = "samples quantum jumps, in far less memory",
          .samples = true,
          .features = {finite_time, full_space, other_driver, shrinking, measure},
          .cost = trajectory_cost,
          .run = run_trajectories};
}

}  // namespace misca::qca
