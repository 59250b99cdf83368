#include "qca/operators/equation.hpp"

#include <iterator>
#include <map>

#include "qca/operators/drive.hpp"

namespace misca::qca {
namespace {

/// Two configurations that differ in one vertex.
struct Flip {
  std::uint32_t lower;
  std::uint32_t upper;
  std::vector<Vertex> blockers;  ///< The vertex's occupied neighbours.
};

/// By vertex, and then in increasing order of both configurations.
std::vector<std::vector<Flip>> flips_of(const Configurations& space) {
  const Basis& basis = space.basis();
  std::vector<std::vector<Flip>> flips(basis.graph().size());
  for (std::uint32_t lower = 0; lower < space.size(); ++lower) {
    for (const Step step : basis.steps(space.set(lower))) {
      flips[step.vertex].push_back(
          {lower, space.row(step.to), basis.blockers(space.set(lower), step)});
    }
  }
  return flips;
}

void add_dissipation(Lindbladian& equation, const std::vector<Flip>& flips, double rate) {
  std::map<std::vector<Vertex>, SparseOperator> by_blockers;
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

SparseOperator in_order_of(const Configurations& space, const linalg::SparseMatrix& matrix,
                           double factor) {
  SparseOperator elements;
  for (std::uint32_t to = 0; to < space.size(); ++to) {
    matrix.each_in_row(space.set(to), [&](SetIndex from, double value) {
      if (value != 0) elements.push_back({space.row(from), to, factor * value});
    });
  }
  return elements;
}

}  // namespace

Lindbladian master_equation(const Configurations& space, const Driver& driver, const Noise& noise,
                            Mixture mixture) {
  Lindbladian equation;
  for (const std::vector<Flip>& flips : flips_of(space)) {
    if (mixture.dissipation != 0) add_dissipation(equation, flips, mixture.dissipation);
    add_noise(equation, flips, noise);
  }
  if (mixture.drive != 0) {
    const Drive drive(space.basis(), driver);
    equation.rotation = in_order_of(space, drive.real, mixture.drive);
    equation.energy = in_order_of(space, drive.imaginary, -mixture.drive);
  }
  // No mode of one vertex decays faster than the sum of its rates.
  equation.fastest_decay =
      space.basis().graph().size() * (mixture.dissipation + noise.decay + noise.dephasing / 2);
  return equation;
}

Lindbladian simultaneous_equation(const Configurations& space, const Protocol& protocol,
                                  double omega) {
  return master_equation(space, pulse_of(space.basis().problem(), protocol.driver, omega).driver,
                         protocol.noise, {.dissipation = 1, .drive = omega});
}

}  // namespace misca::qca
