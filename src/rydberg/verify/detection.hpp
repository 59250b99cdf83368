#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/sampling_error.hpp"
#include "qca/statistics.hpp"
#include "rydberg/verify/three_level.hpp"

namespace misca::rydberg {

/// What is read from simulated atoms at the end of a schedule.
struct AtomsRead {
  hpc::Estimate p_mis;  ///< The error is NaN unless it is sampled.
  qca::Statistics statistics;
};

/// Reads three-level atoms, with the errors of Settings. Bit i of a reading is set if atom i is
/// read as g, and so as in the set.
class Detector {
 public:
  Detector(const Register& atoms, const Settings& settings);

  /// The chance of reading a best set, from the populations by AtomState. An atom in e spoils it.
  double p_mis(std::span<const double> populations) const;

  /// The chance of each reading. A camera finds an atom that was in e after its decay, in g.
  std::vector<double> readings(std::span<const double> populations) const {
    return read(populations, true);
  }

  std::vector<Vertex> members_of(std::size_t reading) const;

 private:
  std::vector<double> read(std::span<const double> populations, bool counts_e) const;

  Vertex size_;
  double false_positive_;
  double false_negative_;
  std::vector<std::size_t> best_readings_;
  std::vector<std::size_t> true_reading_;  ///< By AtomState.
  std::vector<bool> has_e_;                ///< Likewise.
};

}  // namespace misca::rydberg
