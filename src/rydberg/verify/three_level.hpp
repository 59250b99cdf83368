#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "rydberg/dense.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

enum class Level : std::uint8_t { g, e, r };

/// The levels of all atoms: atom i has the digit of 3ⁱ, and 0 has every atom in g.
using AtomState = std::uint32_t;

/// A few three-level atoms with their couplings and their decays e → g and r → g. Energies and
/// rates are angular, per µs.
class ThreeLevelAtoms {
 public:
  ThreeLevelAtoms(const Register& atoms, const Settings& settings);

  Vertex size() const { return atoms_.size(); }
  AtomState states() const { return powers_.back(); }
  std::vector<AtomState> all_states() const;

  Level level(AtomState state, Vertex atom) const {
    return static_cast<Level>(state / powers_[atom] % 3);
  }
  AtomState with_level(AtomState state, Vertex atom, Level to) const {
    return state + (static_cast<int>(to) - static_cast<int>(level(state, atom))) * powers_[atom];
  }

  /// The rate of the jump to g from a level, and of all jumps from a state.
  double decay_rate(Level from) const { return decay_rates_[static_cast<int>(from)]; }
  double total_decay_rate(AtomState state) const;

  /// ⟨state|H|state⟩
  double energy(const Stage& stage, AtomState state) const;

  /// Each other state that the pulses couple to this one, with ⟨other|H|state⟩.
  std::vector<std::pair<AtomState, Complex>> couplings(const Stage& stage, AtomState state) const;

  /// A bound on the distance between the extreme eigenvalues of H on some states.
  double energy_spread(const Stage& stage, std::span<const AtomState> among) const;

  /// −iH − ½ΣL†L on increasing states that the pulses couple to no others.
  Matrix no_jump_generator(const Stage& stage, std::span<const AtomState> among) const;

 private:
  const Register& atoms_;
  double interaction_;
  std::array<double, 3> decay_rates_;
  std::vector<AtomState> powers_{1};
};

/// The level that a stage couples to r.
inline Level driven_level(const Stage& stage) {
  return stage.transition == Transition::intermediate_rydberg ? Level::e : Level::g;
}

}  // namespace misca::rydberg
