#pragma once

#include <array>
#include <cstdint>
#include <numeric>

namespace misca::rydberg {

/// The ways in which atoms depart from the ideal protocol, in the order of a budget.
enum class Effect : std::uint8_t {
  tails,         ///< Couplings between non-neighbours.
  pumping,       ///< Beside an occupied neighbour.
  intermediate,  ///< Population in e, which delays a jump and is left when a tone ends.
  leakage,       ///< Through the blockade, in the drive.
  lifetime,      ///< Of r.
  repair,
  detection,  ///< Atoms that are misread.
};

inline constexpr int effect_count = 7;

/// A number for each effect.
struct Budget {
  std::array<double, effect_count> terms{};

  double& operator[](Effect effect) { return terms[static_cast<int>(effect)]; }
  double operator[](Effect effect) const { return terms[static_cast<int>(effect)]; }
  double total() const { return std::accumulate(terms.begin(), terms.end(), 0.0); }
};

}  // namespace misca::rydberg
