#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "hpc/exact_sum.hpp"

// The one rule for the error of a sampled value.
namespace misca::hpc {

/// A value with its standard error. NaN means unknown.
struct Estimate {
  double value = std::numeric_limits<double>::quiet_NaN();
  double error = std::numeric_limits<double>::quiet_NaN();
};

/// Half the width of Wilson's interval of z standard errors, for the mean of numbers in [0, 1]
/// whose squared deviations from it sum to `spread`. Equal samples do not show that no rare outcome
/// exists, so it is never 0.
inline double wilson_radius(double spread, double runs, double z = 1) {
  return z * std::sqrt(spread + z * z / 4) / (runs + z * z);
}

/// The standard error of the mean of unbounded numbers, likewise. NaN for a single run.
template <class Real>
double standard_error(Real spread, Real runs) {
  return static_cast<double>(std::sqrt(std::max<Real>(spread, 0) / (runs - 1) / runs));
}

/// The probability of an event that happened in `hits` of the runs.
inline Estimate sampled_share(double hits, double runs) {
  const double share = hits / runs;
  return {share, wilson_radius(runs * share * (1 - share), runs)};
}

/// The sums over runs of a number and of its square, in any order.
struct SampleSums {
  ExactSum values;
  ExactSum squares;

  void add(double value) {
    values.add(value);
    squares.add(value * value);
  }
  void merge(const SampleSums& other) {
    values.merge(other.values);
    squares.merge(other.squares);
  }

  Estimate mean(double runs) const {
    return {values.value() / runs, standard_error(spread(runs), runs)};
  }
  /// The mean, if each number was a probability.
  Estimate probability(double runs) const {
    return {std::min(values.value() / runs, 1.0), wilson_radius(spread(runs), runs)};
  }

 private:
  double spread(double runs) const {
    return std::max(0.0, squares.value() - values.value() * values.value() / runs);
  }
};

}  // namespace misca::hpc
