#include "qca/methods/exact/twin_chain.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace misca::qca {

TwinChain::TwinChain(const Problem& problem, const Protocol& protocol, const hpc::Context& context)
    : counts_(require_sets_fit(
          problem.graph(), context, [](const SetCounts& c) { return bytes(c); }, "the exact twin",
          "Try a smaller graph.")),
      basis_(problem, counts_),
      initial_(protocol.initial),
      pulse_(pulse_of(problem, protocol.driver, protocol.theta)),
      steps_by_vertex_(problem.size()) {
  for (SetIndex set = 0; set < basis_.size(); ++set) {
    for (const Step step : basis_.steps(set))
      steps_by_vertex_[step.vertex].emplace_back(set, step.to);
  }
}

double TwinChain::bytes(const SetCounts& counts) {
  return Basis::bytes(counts) + 2 * sizeof(double) * (counts.steps + counts.sets);
}

double TwinChain::rounding() const {
  if (pulse_.time == 0) return 0;
  double removals = 0;
  for (Vertex v = 0; v < steps_by_vertex_.size(); ++v) removals += flip_chance(pulse_.angle(v));
  return std::max(2 * std::numeric_limits<double>::epsilon() * removals,
                  std::numeric_limits<double>::min());
}

// The change is kept apart from the populations, so that a small angle loses no digits.
void TwinChain::change(std::span<const double> populations, std::span<double> result) const {
  const std::span<const SetIndex> maximal = basis_.maximal_sets();
  std::vector<double> before(basis_.size());
  std::vector<double> change(basis_.size());
  for (std::size_t m = 0; m < maximal.size(); ++m) before[maximal[m]] = populations[m];
  for (Vertex v = 0; v < steps_by_vertex_.size(); ++v) {
    const double chance = flip_chance(pulse_.angle(v));
    for (const auto& [lower, upper] : steps_by_vertex_[v]) {
      const double flow = chance * (before[upper] + change[upper]);
      change[upper] -= flow;
      change[lower] += flow;
    }
  }
  relax_populations<double>(basis_, change);
  for (std::size_t m = 0; m < maximal.size(); ++m) result[m] = change[maximal[m]];
}

}  // namespace misca::qca
