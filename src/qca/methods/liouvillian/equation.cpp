#include "qca/methods/liouvillian/equation.hpp"

#include <algorithm>
#include <iterator>
#include <map>

namespace misca::qca::liouvillian {
namespace {

/// Two configurations that differ in one vertex.
struct Flip {
  std::uint32_t lower;
  std::uint32_t upper;
  Configuration blockers;  ///< The vertex's occupied neighbours.
};

/// By vertex, and then in increasing order of both configurations.
std::vector<std::vector<Flip>> flips_of(const Configurations& space) {
  std::vector<std::vector<Flip>> flips(space.graph().size());
  for (std::uint32_t upper = 0; upper < space.size(); ++upper) {
    for (const Vertex v : space[upper]) {
      Configuration lower = space[upper];
      std::erase(lower, v);
      Flip& flip = flips[v].emplace_back(Flip{space.find(lower), upper, {}});
      std::ranges::copy_if(lower, std::back_inserter(flip.blockers),
                           [&](Vertex u) { return space.graph().adjacent(u, v); });
    }
  }
  return flips;
}

void add_dissipation(Lindbladian& equation, const std::vector<Flip>& flips, double rate) {
  std::map<Configuration, SparseOperator> by_blockers;
  for (const auto& [lower, upper, blockers] : flips) {
    by_blockers[blockers].push_back(blockers.empty() ? Transition{lower, upper}
                                                     : Transition{upper, lower});
  }
  for (auto& [blockers, map] : by_blockers) equation.jumps.push_back({rate, std::move(map)});
}

void add_noise(Lindbladian& equation, const std::vector<Flip>& flips, const Noise& noise) {
  Jump decay{noise.decay, {}};
  Jump dephasing{noise.dephasing, {}};
  for (const Flip& flip : flips) {
    decay.map.push_back({flip.upper, flip.lower});
    dephasing.map.push_back({flip.upper, flip.upper});
  }
  if (decay.rate > 0) equation.jumps.push_back(std::move(decay));
  if (dephasing.rate > 0) equation.jumps.push_back(std::move(dephasing));
}

void add_site_drive(Lindbladian& equation, const std::vector<Flip>& flips, double weight,
                    double detuning) {
  for (const auto& [lower, upper, blockers] : flips) {
    if (detuning != 0) equation.energy.push_back({upper, upper, -detuning});
    if (weight == 0 || !blockers.empty()) continue;
    equation.rotation.push_back({lower, upper, -weight});
    equation.rotation.push_back({upper, lower, weight});
  }
}

/// Hops along one edge, through each configuration in which both of its ends are free.
void add_hops(Lindbladian& equation, const std::vector<Flip>& here, const std::vector<Flip>& there,
              double amplitude) {
  for (const Flip& flip : here) {
    const auto other = std::ranges::lower_bound(there, flip.lower, {}, &Flip::lower);
    if (other == there.end() || other->lower != flip.lower) continue;
    if (!flip.blockers.empty() || !other->blockers.empty()) continue;
    equation.energy.push_back({flip.upper, other->upper, amplitude});
    equation.energy.push_back({other->upper, flip.upper, amplitude});
  }
}

}  // namespace

Lindbladian master_equation(const Configurations& space, const Protocol& protocol,
                            Mixture mixture) {
  const Graph& graph = space.graph();
  const Driver& driver = protocol.driver;
  const std::vector<std::vector<Flip>> flips = flips_of(space);
  Lindbladian equation;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (mixture.dissipation != 0) add_dissipation(equation, flips[v], mixture.dissipation);
    add_noise(equation, flips[v], protocol.noise);
    add_site_drive(equation, flips[v], mixture.drive * driver.weight(v),
                   mixture.drive * driver.detuning(v));
  }
  if (const double hopping = mixture.drive * driver.hopping; hopping != 0) {
    for (const auto& [u, v] : graph.edges()) add_hops(equation, flips[u], flips[v], hopping);
  }
  // No mode of one vertex decays faster than the sum of its rates.
  equation.fastest_decay =
      graph.size() * (mixture.dissipation + protocol.noise.decay + protocol.noise.dephasing / 2);
  return equation;
}

}  // namespace misca::qca::liouvillian
