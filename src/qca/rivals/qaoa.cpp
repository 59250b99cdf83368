#include "qca/rivals/qaoa.hpp"

#include <fmt/format.h>

#include <cmath>

#include "hpc/checkpoint.hpp"
#include "qca/rivals/circuit.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::rivals {
namespace {

/// Gives the statistics too, if `product` is not null.
Score score_circuit(const System& system, std::span<const double> angles,
                    ProductStatistics* product = nullptr) {
  Score score;
  for (const Component& component : system.components) {
    const State psi = run_circuit(component.hamiltonian, angles);
    score.join(component.score(psi), component.copies.size());
    if (product == nullptr) continue;
    product->multiply(component.statistics(psi, product->next_readout(component.copies.size())),
                      component.copies);
  }
  return score;
}

QaoaResult read_last_circuit(const System& system, std::vector<Depth> depths,
                             const Readout& readout) {
  ProductStatistics product(std::string(system.vertices, '0'), readout);
  depths.back().score = score_circuit(system, depths.back().angles, &product);
  return {system.optimum, std::move(depths), std::move(product).finish()};
}

/// ⟨C⟩ for each vertex, so that the optimiser's steps suit any size.
Evaluation evaluate_circuit(const System& system, std::span<const double> angles) {
  Evaluation total{{angles.begin(), angles.end()}, 0, std::vector<double>(angles.size())};
  std::vector<double> gradient(angles.size());
  for (const Component& component : system.components) {
    const double share = 1.0 * component.copies.size() / system.vertices;
    total.value += share * mean_cost(component.hamiltonian, angles, gradient);
    for (std::size_t i = 0; i < angles.size(); ++i) total.gradient[i] += share * gradient[i];
  }
  return total;
}

}  // namespace

QaoaResult run_qaoa(const Problem& problem, std::span<const double> angles, const Readout& readout,
                    const hpc::Context& context) {
  const System system(problem, circuit_states, context);
  context.progress(NAN, "circuit");
  return read_last_circuit(system, {{.angles = {angles.begin(), angles.end()}}}, readout);
}

// The optimiser's own state cannot be saved. It is deterministic, so a checkpoint holds the
// evaluations of the present depth, and they are played back to it.
QaoaResult optimise_qaoa(const Problem& problem, std::size_t layers, const Restarts& restarts,
                         const Readout& readout, const hpc::Context& context) {
  const System system(problem, circuit_states, context);
  std::tuple<std::vector<Depth>, Evaluation, std::vector<Evaluation>> saved;
  std::vector<Depth>& depths = std::get<0>(saved);
  Evaluation& best = std::get<1>(saved);
  std::vector<Evaluation>& log = std::get<2>(saved);
  hpc::Checkpoint checkpoint(context, "qaoa");
  checkpoint.restore(saved);

  std::size_t asked = 0;
  const Objective objective = [&](std::span<const double> angles) {
    if (asked == log.size() || !std::ranges::equal(log[asked].angles, angles)) {
      context.progress(std::pow(1.0 * depths.size() / layers, 3),
                       fmt::format("depth {}, evaluation {}", depths.size() + 1, asked + 1));
      log.resize(asked);
      log.push_back(evaluate_circuit(system, angles));
      checkpoint.offer(saved);
    }
    return log[asked++];
  };
  const double mean_degree = 2.0 * problem.graph().edge_count() / std::max(1U, problem.size());
  try {
    for (; depths.size() < layers; log.clear(), asked = 0) {
      Evaluation deeper = depths.empty() ? best_single_layer(objective, mean_degree)
                                         : best_deeper(objective, best, restarts);
      const std::uint64_t before = depths.empty() ? 0 : depths.back().evaluations;
      const bool last = depths.size() + 1 == layers;
      depths.push_back(
          {deeper.angles, last ? Score() : score_circuit(system, deeper.angles), before + asked});
      best = std::move(deeper);
    }
    return read_last_circuit(system, depths, readout);
  } catch (const hpc::Interrupted&) {
    checkpoint.offer(saved);
    throw;
  }
}

double drive_time(std::span<const double> angles) {
  double time = 0;
  for (std::size_t i = 0; i < angles.size(); i += 2) time += std::abs(angles[i]);
  return time;
}

hpc::Cost qaoa_cost(const Problem& problem, std::span<const double> angles, std::size_t layers,
                    std::uint64_t restarts) {
  const double pulses = angles.empty() ? 15 * (2.0 + restarts) * std::pow(layers + 1, 3) : layers;
  const double time = angles.empty() ? 0.4 * pulses : drive_time(angles);
  return system_cost(problem, circuit_states, 0.6 * time, 15 * pulses);
}

}  // namespace misca::qca::rivals
