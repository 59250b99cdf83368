#pragma once

#include <functional>
#include <numbers>
#include <optional>

#include "qca/outcome.hpp"

namespace misca::qca {

inline constexpr double smallest_searched_theta = 1e-3;
inline constexpr double largest_searched_theta = std::numbers::pi / 2;

struct BestAngle {
  std::optional<double> fastest;  ///< With the fewest cycles. Empty if none reaches the target.
  std::optional<double> largest;  ///< That reaches it. Empty too if a larger one was undecided.
  double highest_peak = 0;        ///< Of all angles tried.
  bool decided = true;            ///< Whether each angle above those that reach it surely fails.
};

/// Scans the angles downwards in steps of 10%, until the cycles have risen well past their least,
/// and refines both answers. `run` gives the outcome at an angle.
BestAngle find_best_angle(const std::function<Outcome(double)>& run, double target);

}  // namespace misca::qca
