#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rydberg/register.hpp"
#include "rydberg/settings.hpp"

// The encoding is inverted: logical 1 is g and logical 0 is r. With nᵢ = |r⟩⟨r|, and x = g or e as
// the transition says, a stage is the constant Hamiltonian
//
//     H/2π = Σᵢ<ⱼ Vᵢⱼnᵢnⱼ + Σ_pulses [−detuning·nᵢ + ½·amplitude·(e^{i·phase}|r⟩⟨x| + h.c.)].
namespace misca::rydberg {

enum class Transition : std::uint8_t { none, ground_rydberg, intermediate_rydberg };

/// One rectangular tone on one atom.
struct Pulse {
  Vertex atom = 0;
  int tone = 0;          ///< k, the number of neighbours in r that it is meant for; −1 for any.
  double detuning = 0;   ///< Above the resonance of a lone atom, MHz.
  double amplitude = 0;  ///< The Rabi frequency, MHz.
  double phase = 0;      ///< Radians.
};

/// Pulses that run side by side, at most one on an atom.
struct Stage {
  std::string name;
  Transition transition = Transition::none;
  double duration = 0;  ///< µs
  std::vector<Pulse> pulses;
};

struct Schedule {
  std::vector<Stage> stages;         ///< Each once. The last is the readout.
  std::size_t preparations = 0;      ///< So many stages at the front take every atom to r.
  std::vector<std::size_t> opening;  ///< The stages of the preparation and the first relaxation.
  std::vector<std::size_t> cycle;
  std::uint64_t cycles = 0;

  /// Its pulses are by atom.
  const Stage& drive() const { return stages[cycle.front()]; }

  /// The stages as they are played, to the readout.
  std::vector<std::size_t> sequence() const;

  double duration_of(const std::vector<std::size_t>& part) const;
  double duration() const { return duration_of(opening) + cycles * duration_of(cycle); }

  /// How often a stage is played.
  std::uint64_t uses_of(std::size_t stage) const;
};

/// The protocol on atoms that start in g. Throws TooLarge if a repair is asked for and the atoms
/// have too many resonances.
Schedule compile_schedule(const Register& atoms, const Settings& settings);

}  // namespace misca::rydberg
