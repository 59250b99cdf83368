#include "qca/rivals/system.hpp"

#include <algorithm>
#include <cmath>

#include "qca/parts.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::rivals {
namespace {

double component_bytes(const SetCounts& counts, int ranks) {
  return Hamiltonian::bytes(counts, ranks) + (8 + 16.0 / ranks) * counts.sets;
}

}  // namespace

void Score::join(const Score& component, std::size_t copies) {
  const auto count = static_cast<double>(copies);
  p_mis *= std::pow(component.p_mis, count);
  p_mis_filled *= std::pow(component.p_mis_filled, count);
  mean_size += count * component.mean_size;
  mean_weight += count * component.mean_weight;
}

Component::Component(const Problem& problem, const SetCounts& counts,
                     std::vector<std::vector<Vertex>> own_copies, const hpc::Context& context)
    : hamiltonian(problem, counts, context), copies(std::move(own_copies)) {
  const Basis& basis = hamiltonian.basis();
  std::vector<double> filled(basis.size());
  for (const SetIndex set : basis.best_sets()) filled[set] = 1;
  for (SetIndex set = basis.size(); set-- > 0;) {
    for (const Step step : basis.steps(set)) filled[set] += filled[step.to] / basis.free_count(set);
  }
  prospects_.reserve(hamiltonian.rows());
  for (std::size_t row = 0; row < hamiltonian.rows(); ++row) {
    const SetIndex set = hamiltonian.set(row);
    prospects_.push_back(
        {filled[set], basis.size_of(set), basis.free_count(set) == 0 && filled[set] == 1});
  }
}

Score Component::score(const State& state) const {
  const auto [best, filled, size, cost] = hamiltonian.sum_rows<4>([&](std::size_t row, auto& sums) {
    const double probability = squared(state[row]);
    sums[0] += prospects_[row].is_best ? probability : 0;
    sums[1] += probability * prospects_[row].filled;
    sums[2] += probability * prospects_[row].size;
    sums[3] += probability * hamiltonian.cost(row);
  });
  const Problem& problem = hamiltonian.basis().problem();
  return {std::min(best, 1.0), std::min(filled, 1.0), size,
          cost * problem.weight(0) / problem.relative_weight(0)};
}

Statistics Component::statistics(const State& state, const Readout& readout) const {
  const Basis& basis = hamiltonian.basis();
  PopulationSums sums(basis.graph().size(), readout);
  for (std::size_t row = 0; row < hamiltonian.rows(); ++row)
    sums.add(basis.members(hamiltonian.set(row)), squared(state[row]));
  Statistics statistics = sums.finish(hamiltonian.context().team);
  statistics.purity = 1;
  return statistics;
}

System::System(const Problem& problem, double states, const hpc::Context& context)
    : vertices(problem.size()) {
  std::vector<Part> parts = parts_of(problem, {});
  const int ranks = context.team.size();
  std::vector<SetCounts> counts;
  double held = 0;
  double most_sets = 0;
  for (const Part& part : parts) {
    const auto bytes = [&](const SetCounts& own) {
      return held + component_bytes(own, ranks) +
             states * sizeof(Amplitude) * std::max(most_sets, own.sets) / ranks;
    };
    counts.push_back(
        require_sets_fit(part.graph(), context, bytes, "a wave function",
                         "More ranks share about half of it; or try a smaller graph."));
    held += component_bytes(counts.back(), ranks);
    most_sets = std::max(most_sets, counts.back().sets);
  }
  components.reserve(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    context.progress(NAN, "building the basis");
    const Component& component =
        components.emplace_back(parts[i].problem, counts[i], std::move(parts[i].copies), context);
    optimum.add(component.hamiltonian.basis().optimum(), component.copies.size());
  }
}

hpc::Cost system_cost(const Problem& problem, double states, double products_per_vertex,
                      double products) {
  hpc::Cost cost;
  double most_sets = 0;
  for (const Part& part : parts_of(problem, {})) {
    const SetCounts counts = count_sets(part.graph());
    cost.seconds += (100 + products + products_per_vertex * part.graph().size()) *
                    (1e-7 + 1e-9 * (counts.steps + 3 * counts.sets));
    cost.bytes += component_bytes(counts, 1);
    most_sets = std::max(most_sets, counts.sets);
  }
  cost.bytes += states * sizeof(Amplitude) * most_sets;
  cost.ranks = std::max(1.0, most_sets / 2e4);
  return cost;
}

}  // namespace misca::qca::rivals
