#pragma once

#include <functional>
#include <numbers>
#include <optional>
#include <vector>

#include "hpc/context.hpp"
#include "qca/outcome.hpp"

namespace misca::qca {

inline constexpr double smallest_searched_theta = 1e-3;
inline constexpr double largest_searched_theta = std::numbers::pi / 2;

struct BestAngle {
  std::optional<double> fastest;  ///< With the fewest cycles. Empty if none reaches the target.
  std::optional<double> largest;  ///< That reaches it, rounded down to five digits.
  double highest_peak = 0;        ///< Of all angles tried.
  double smallest_tried = 0;
  bool starts_above = false;  ///< Whether the start passes the target, so that all angles tie.

  /// Angles above `largest` that miss the target on all cycles that can be followed, but whose
  /// curves had not settled by then.
  std::vector<double> undecided;
  bool ran_out_of_room = false;  ///< Whether any of those has another cause than rounding.
};

/// Scans the angles downwards, until the cycles have risen well past their least, and refines both
/// answers. `run` gives the outcome at an angle. The trials are checkpointed. Collective.
BestAngle find_best_angle(const std::function<Outcome(double)>& run, double target,
                          const hpc::Context& context);

}  // namespace misca::qca
