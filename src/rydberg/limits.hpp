#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "rydberg/device.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

/// A bound that a schedule breaks.
struct BrokenLimit {
  enum class Kind : std::uint8_t {
    device,
    regime,  ///< V ≫ Γ > Ω, φ, where ≫ is taken as a factor of `strong_blockade`.
    flip,    ///< The device's amplitude, but for the flips of a repair, which no tuning can meet.
    local_drive,  ///< The weights need amplitudes from `value` to `bound`. Nor can tuning help.
  };

  Kind kind;
  std::string_view quantity;
  double value;
  std::string_view bound_name;
  double bound;
  std::string_view unit;

  /// "A limit is broken: the spacing is 2.4 um against min_spacing = 3 um."
  std::string sentence() const;
};

/// Keeps the limits that are broken. A value that was tuned to its bound may pass it by rounding.
struct LimitCheck {
  void at_most(const BrokenLimit& limit);
  void at_least(const BrokenLimit& limit);
  /// The number of atoms, and in µm their least distance and their extent.
  void fits_field(Vertex atoms, double spacing, double width, double height, const Device& device);

  std::vector<BrokenLimit> broken;
};

inline constexpr double strong_blockade = 10;

std::vector<BrokenLimit> broken_limits(const Register& atoms, const Settings& settings,
                                       const Schedule& schedule, const Device& device);

}  // namespace misca::rydberg
