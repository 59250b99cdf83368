#pragma once

#include <functional>
#include <numbers>

#include "hpc/context.hpp"
#include "qca/outcome.hpp"

namespace misca::qca {

inline constexpr double smallest_searched_theta = 1e-3;
inline constexpr double largest_searched_theta = std::numbers::pi / 2;

/// Weights favour heavy sets only at angles under 1.
inline double largest_theta_for(const problem::Problem& problem) {
  return problem.weighted() ? 0.99 : largest_searched_theta;
}

/// Scans the angles downwards, until the cycles have risen well past their least, and refines both
/// answers. `run` gives the outcome at an angle. The trials are checkpointed. Collective.
BestAngle find_best_angle(const std::function<Outcome(double)>& run, double target,
                          const hpc::Context& context,
                          double largest_theta = largest_searched_theta);

}  // namespace misca::qca
