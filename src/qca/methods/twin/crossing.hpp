#pragma once

#include <cstdint>
#include <optional>

#include "qca/methods/twin/sampler.hpp"

namespace misca::qca::twin {

/// Where a sampled curve passes the target. What lies beyond its horizon is empty.
struct Crossing {
  std::optional<std::uint64_t> cycle;  ///< The first point above the target.

  /// The true first cycle is from `low` to `high`, with a confidence of 95% or more.
  std::uint64_t low = 0;
  std::optional<std::uint64_t> high;
};

Crossing crossing_of(const Sample& sample, double target);

/// With fewer, not even a sample of successes alone could close the interval.
double fewest_runs_to_cross(double target);

}  // namespace misca::qca::twin
