#pragma once

#include <utility>
#include <vector>

#include "rydberg/forecast/budget.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

/// The expected numbers of atoms that end up where they should not be. The repair is left out.
struct Faults {
  Budget opening;  ///< In the preparation and the first relaxation.
  Budget cycle;
  double unsettled = 0;  ///< Atoms that even an ideal relaxation leaves free, as t is finite.

  /// How often the drive moves a member that the tails detune, over how often it should. A miss is
  /// no fault: it only wastes the cycle.
  double drive_efficiency = 1;

  Budget after(std::uint64_t cycles) const;
};

/// Counts faults on a register of any size. Nearly all the time the atoms hold a maximal set, so it
/// averages over a fixed sample of those, drawn as the first relaxation draws them.
class FaultCounter {
 public:
  explicit FaultCounter(const Register& atoms);

  Faults count(const Settings& settings, const Schedule& schedule) const;

  /// Of the sampled sets.
  double mean_size() const { return 1.0 * members_.size() / samples; }

 private:
  static constexpr int samples = 16;

  const Register& atoms_;

  // All sampled atoms with their offsets, in the V of the longest edge.
  std::vector<std::pair<Vertex, double>> members_;
  std::vector<std::pair<Vertex, double>> blocked_;
};

}  // namespace misca::rydberg
