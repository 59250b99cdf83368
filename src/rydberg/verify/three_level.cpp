#include "rydberg/verify/three_level.hpp"

#include <algorithm>
#include <numeric>

namespace misca::rydberg {

ThreeLevelAtoms::ThreeLevelAtoms(const Register& atoms, const Settings& settings)
    : atoms_(atoms),
      interaction_(angular(settings.interaction)),
      decay_rates_{0, angular(settings.gamma), 1 / settings.lifetime} {
  for (Vertex v = 0; v < size(); ++v) powers_.push_back(3 * powers_.back());
}

std::vector<AtomState> ThreeLevelAtoms::all_states() const {
  std::vector<AtomState> all(states());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

double ThreeLevelAtoms::total_decay_rate(AtomState state) const {
  double rate = 0;
  for (Vertex v = 0; v < size(); ++v) rate += decay_rate(level(state, v));
  return rate;
}

double ThreeLevelAtoms::energy(const Stage& stage, AtomState state) const {
  double total = 0;
  for (const Pulse& pulse : stage.pulses) {
    if (level(state, pulse.atom) == Level::r) total -= angular(pulse.detuning);
  }
  for (Vertex v = 0; v < size(); ++v) {
    if (level(state, v) != Level::r) continue;
    for (Vertex u = 0; u < v; ++u) {
      if (level(state, u) == Level::r) total += interaction_ * atoms_.coupling(u, v);
    }
  }
  return total;
}

std::vector<std::pair<AtomState, Complex>> ThreeLevelAtoms::couplings(const Stage& stage,
                                                                      AtomState state) const {
  std::vector<std::pair<AtomState, Complex>> found;
  for (const Pulse& pulse : stage.pulses) {
    const Complex upward = std::polar(angular(pulse.amplitude) / 2, pulse.phase);
    const Level now = level(state, pulse.atom);
    if (now == Level::r) {
      found.emplace_back(with_level(state, pulse.atom, driven_level(stage)), std::conj(upward));
    } else if (now == driven_level(stage)) {
      found.emplace_back(with_level(state, pulse.atom, Level::r), upward);
    }
  }
  return found;
}

double ThreeLevelAtoms::energy_spread(const Stage& stage, std::span<const AtomState> among) const {
  std::vector<double> energies;
  for (const AtomState state : among) energies.push_back(energy(stage, state));
  const auto [lowest, highest] = std::ranges::minmax(energies);
  double spread = highest - lowest;
  for (const Pulse& pulse : stage.pulses) spread += angular(pulse.amplitude);
  return spread;
}

Matrix ThreeLevelAtoms::no_jump_generator(const Stage& stage,
                                          std::span<const AtomState> among) const {
  Matrix generator = Matrix::Zero(among.size(), among.size());
  for (std::size_t j = 0; j < among.size(); ++j) {
    generator(j, j) = {-total_decay_rate(among[j]) / 2, -energy(stage, among[j])};
    for (const auto& [other, element] : couplings(stage, among[j])) {
      generator(std::ranges::lower_bound(among, other) - among.begin(), j) =
          Complex(0, -1) * element;
    }
  }
  return generator;
}

}  // namespace misca::rydberg
