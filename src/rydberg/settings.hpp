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

  double preparation_amplitude() const { return prepare_rabi.value_or(rabi); }

  /// In µm.
  double longest_edge() const { return std::pow(c6_of(level) / interaction, 1 / 6.0); }

  /// φ²/Γ, the rate of the ideal jumps, per µs.
  double pump_rate() const { return angular(phi * phi / gamma); }

  double relax_duration() const { return t / pump_rate(); }
};

}  // namespace misca::rydberg
