#pragma once

#include <cstdint>
#include <optional>

#include "pca/tally.hpp"

namespace misca::pca {

struct Interval {
  double low = 0;
  double high = 1;
};

/// The 95% Wilson score interval for a probability. `trials` is positive.
Interval wilson_interval(std::uint64_t successes, std::uint64_t trials);

/// The mean over all runs. It is unknown if one was censored: the rest are the quick runs, and no
/// fair sample.
struct Mean {
  std::optional<double> value;
  std::optional<double> error;  ///< The standard error, which takes two runs.
};

Mean mean_steps(const Tally& tally);
Mean mean_size(const Tally& tally);
Mean mean_weight(const Tally& tally);

/// The mean of the steps that were made, with `max_steps` for a censored run. The true mean is
/// larger if there is one.
double mean_steps_made(const Tally& tally, std::uint64_t max_steps);

struct MisProbability {
  std::optional<double> value;  ///< Unknown if a run was censored.
  Interval interval;            ///< 95%, whatever the censored runs would have come to.
};

MisProbability mis_probability(const Tally& tally, double mis_weight);

/// The expected site updates of the fewest independent runs that find a maximum set with
/// probability 0.99. Infinite if p_mis is 0.
double work_for_99_percent(double p_mis, double mean_steps, double updates_per_step);

}  // namespace misca::pca
