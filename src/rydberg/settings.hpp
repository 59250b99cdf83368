#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <optional>

#include "rydberg/rubidium.hpp"

namespace misca::rydberg {

/// From an ordinary frequency in MHz to rad/µs. Whatever is stored or shown is ordinary.
constexpr double angular(double megahertz) { return 2 * std::numbers::pi * megahertz; }

/// Every number of one experiment, apart from the shape of its register.
struct Settings {
  int level = 70;
  double interaction = 0;  ///< V on the longest edge, MHz.
  double gamma = 0;        ///< The linewidth of e, MHz.
  double phi = 0;          ///< The amplitude on e–r, MHz.
  double rabi = 0;         ///< The amplitude on g–r, MHz. With weights, the highest.
  double lifetime = 0;     ///< Of r, µs. It may be infinite.
  double theta = 0;        ///< Under 1 if the weights differ.
  double t = 0;
  std::uint64_t cycles = 0;
  double repair = 0;     ///< The time of each repair tone in the units of t. 0 means no repair.
  double flip_rabi = 0;  ///< The amplitude of the global flips around a repair, MHz.
  std::optional<double> prepare_rabi;  ///< The amplitude of the preparation, if it is not `rabi`.

  // Members that are no neighbours lower a free atom's resonance. A shift lowers its tone too, by
  // that multiple of Register::likely_tails.
  int relax_tones = 1;     ///< They play in turn, with shifts from 0 to `relax_shift`.
  double relax_shift = 0;  ///< Of the last or only tone.
  double drive_shift = 0;

  // As laboratories name them: a positive is an atom read as r, which is here out of the set.
  double false_positive = 0;  ///< The chance that an atom in g is read as r.
  double false_negative = 0;  ///< That one in r is read as g.

  double preparation_amplitude() const { return prepare_rabi.value_or(rabi); }

  /// In µm.
  double longest_edge() const { return std::pow(c6_of(level) / interaction, 1 / 6.0); }

  /// φ²/Γ, the rate of the ideal jumps, per µs.
  double pump_rate() const { return angular(phi * phi / gamma); }

  double relax_duration() const { return t / pump_rate(); }
  double tone_duration() const { return relax_duration() / relax_tones; }

  double shift_of_tone(int tone) const {
    return relax_tones == 1 ? relax_shift : relax_shift * tone / (relax_tones - 1);
  }
};

}  // namespace misca::rydberg
