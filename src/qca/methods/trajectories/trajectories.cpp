#include "qca/methods/trajectories/trajectories.hpp"

#include <algorithm>
#include <cmath>

#include "graph/operations.hpp"
#include "hpc/ensemble.hpp"
#include "hpc/exact_sum.hpp"
#include "misca/errors.hpp"
#include "problem/counts.hpp"
#include "qca/methods/trajectories/wave_function.hpp"

namespace misca::qca {
namespace {

struct TrajectoryTally {
  struct Sums {
    hpc::ExactSum values;
    hpc::ExactSum squares;
  };

  std::vector<Sums> by_cycle;

  void add(std::uint64_t cycle, double p_mis) {
    by_cycle[cycle].values.add(p_mis);
    by_cycle[cycle].squares.add(p_mis * p_mis);
  }
  void merge(const TrajectoryTally& other) {
    for (std::size_t cycle = 0; cycle < by_cycle.size(); ++cycle) {
      by_cycle[cycle].values.merge(other.by_cycle[cycle].values);
      by_cycle[cycle].squares.merge(other.by_cycle[cycle].squares);
    }
  }
  auto fields() { return std::tie(by_cycle); }
};

double jump_model_bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                        int threads) {
  const double amplitude = driver.is_real() ? sizeof(double) : 2 * sizeof(double);
  return Basis::bytes(counts) + Drive::bytes(graph, counts, driver) +
         threads * WaveFunction<double>::vectors * amplitude * counts.sets + 1e3;
}

std::vector<JumpModel> jump_models(const Graph& graph, const Protocol& protocol,
                                   std::uint64_t cycles, const hpc::Context& context) {
  // Each thread has a tally, and each rank a copy of every rank's while they are merged.
  double bytes = sizeof(TrajectoryTally::Sums) * (cycles + 1.0) *
                 (context.threads + 4 + 2 * context.team.size());
  context.require_memory(bytes, "the curve of the trajectories", "Try fewer --cycles.");
  const std::vector<std::vector<Vertex>> parts = graph::components(graph);
  std::vector<SetCounts> counts;
  for (const std::vector<Vertex>& part : parts) {
    const Graph component = graph::induced_subgraph(graph, part);
    const auto total = [&](const SetCounts& sets) {
      return bytes + jump_model_bytes(component, sets, protocol.driver, context.threads);
    };
    counts.push_back(require_sets_fit(
        component, context, total, "a trajectory",
        "Each rank holds whole trajectories: try fewer ranks on a node, or a smaller graph."));
    bytes = total(counts.back());
  }
  std::vector<JumpModel> models;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    models.emplace_back(graph::induced_subgraph(graph, parts[i]), counts[i],
                        protocol.restricted_to(parts[i]));
  }
  return models;
}

template <class Amplitude>
TrajectoryTally sum_trajectories(const std::vector<JumpModel>& models, const Protocol& protocol,
                                 const TrajectoryRequest& request, const hpc::Context& context) {
  std::vector<std::vector<WaveFunction<Amplitude>>> states(context.threads);
  const auto sample = [&](std::uint64_t trajectory, TrajectoryTally& tally, int thread) {
    std::vector<WaveFunction<Amplitude>>& components = states[thread];
    while (components.size() < models.size())
      components.emplace_back(models[components.size()], context);
    hpc::RandomStream random(request.seed, trajectory);
    for (std::uint64_t cycle = 0; cycle <= request.cycles; ++cycle) {
      double p_mis = 1;
      for (WaveFunction<Amplitude>& state : components) {
        if (cycle == 0) {
          state.start(random);
        } else {
          state.drive(protocol.theta_at(cycle), random);
          state.relax(random);
        }
        p_mis *= state.p_mis();
        if (protocol.measure) state.measure(random);
      }
      tally.add(cycle, p_mis);
    }
  };
  TrajectoryTally empty;
  empty.by_cycle.resize(request.cycles + 1);
  return hpc::sum_ensemble(context, "trajectories", request.trajectories, empty, sample);
}

}  // namespace

void check_trajectories(const Graph& graph, const Protocol& protocol) {
  const bool independent = is_independent(graph, occupied_vertices(protocol.initial, graph.size()));
  if (std::isinf(protocol.t) && protocol.noise.any()) {
    throw InputError("with noise a trajectory never stops jumping: give a finite --t");
  }
  if (std::isfinite(protocol.t) && !independent) {
    throw InputError(
        "trajectories need --t inf or an independent --initial: try --method liouvillian");
  }
}

TrajectoryCost trajectory_cost(const Graph& graph, const Protocol& protocol,
                               const TrajectoryRequest& request) {
  const double noise = protocol.noise.decay + protocol.noise.dephasing;
  TrajectoryCost cost;
  for (const std::vector<Vertex>& part : graph::components(graph)) {
    const Graph component = graph::induced_subgraph(graph, part);
    const double n = component.size();
    const double sets = std::fmin(problem::count_sets(component, 10'000).independent, 1e10);
    const SetCounts counts{.sets = sets, .steps = sets * std::log2(sets) / 2.4};
    const double jumps = noise > 0 ? noise * n * (protocol.t + protocol.theta) : 0;
    const double cycle =
        1e-8 * counts.steps * (1 + protocol.theta * n) + 1e-8 * sets * jumps + 1e-6;
    cost.seconds += cycle * (request.cycles + 1.0) * request.trajectories;
    cost.bytes += jump_model_bytes(component, counts, protocol.driver, 1);
  }
  return cost;
}

TrajectoryCurve run_trajectories(const Graph& graph, const Protocol& protocol,
                                 const TrajectoryRequest& request, const hpc::Context& context) {
  check_trajectories(graph, protocol);
  const std::vector<JumpModel> models = jump_models(graph, protocol, request.cycles, context);
  const TrajectoryTally tally =
      protocol.driver.is_real()
          ? sum_trajectories<double>(models, protocol, request, context)
          : sum_trajectories<std::complex<double>>(models, protocol, request, context);
  const auto count = static_cast<double>(request.trajectories);
  TrajectoryCurve curve;
  for (const TrajectoryTally::Sums& sums : tally.by_cycle) {
    const double mean = sums.values.value() / count;
    const double variance = std::max(0.0, sums.squares.value() / count - mean * mean) / (count - 1);
    curve.p_mis.push_back(mean);
    // Half a trajectory stands for outcomes too rare to have been seen, as in Wilson's interval.
    curve.p_mis_err.push_back(std::sqrt(variance + 0.25 / (count * count)));
  }
  return curve;
}

}  // namespace misca::qca
