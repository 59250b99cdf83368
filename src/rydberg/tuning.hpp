#pragma once

#include <cstdint>
#include <optional>

#include "hpc/context.hpp"
#include "rydberg/device.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

/// The Settings that a user fixes. At most one of `spacing` and `interaction` is given.
struct FixedSettings {
  std::optional<int> level;
  std::optional<double> spacing;  ///< Of the closest pair, µm.
  std::optional<double> interaction;
  std::optional<double> gamma;
  std::optional<double> phi;
  std::optional<double> rabi;
  std::optional<double> lifetime;  ///< Otherwise that of the level.
  std::optional<double> theta;
  std::optional<double> t;
  std::optional<std::uint64_t> cycles;
  double repair = 0;
  bool least_error = true;  ///< If false, a gain over the ideal protocol is welcome and no error.
  std::optional<double> flip_rabi;  ///< Otherwise 50 times the largest shift, for errors of 10⁻⁴.

  /// Otherwise `rabi` if that is given, or else the device's highest: Γ does not bound it.
  std::optional<double> prepare_rabi;

  int relax_tones = 1;
  std::optional<double> relax_shift = 0;
  std::optional<double> drive_shift = 0;

  /// Whether a search has anything to move on this device.
  bool leaves_open(const Device& device) const {
    return !((level || device.min_level == device.max_level) && (spacing || interaction) && phi &&
             rabi && theta && t && relax_shift && drive_shift);
  }
};

struct Tuned {
  Settings settings;

  /// With open cycles, the faults that one adds at the best settings for running some. Those differ
  /// from `settings` if it is best to run none.
  double faults_per_cycle = 0;
};

/// Chooses what is left open, within the device's limits and V ≫ Γ > Ω, φ where the rest allows.
///
/// The search first makes the faults fewest. Where the EffectiveModel is cheap it goes on to
/// make the ideal P_MIS less the errors highest, which at a given θ, t and r is the least error.
/// Only that model can tell what θ gains; without it an open θ follows a rule of thumb.
///
/// Open cycles come out as 0 unless they beat the first relaxation at its own best settings.
Tuned choose_settings(const Register& atoms, const FixedSettings& fixed, const Device& device,
                      const hpc::Context& context = {});

}  // namespace misca::rydberg
