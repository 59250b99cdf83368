#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "hpc/context.hpp"
#include "rydberg/forecast/budget.hpp"
#include "rydberg/forecast/ideal.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

inline constexpr std::uint64_t max_cycles = 100'000;

/// What a schedule is expected to do.
struct Forecast {
  /// True if it comes from the EffectiveModel. Then a term is what P_MIS loses when its effect is
  /// added to those before it, and is negative for a gain. Otherwise it is rough: the terms share
  /// out the chance of any fault (see FaultCounter), times the ideal P_MIS if that is known.
  bool modelled = false;
  Budget budget;

  double faults = 0;  ///< Expected in one run.
  double faults_per_cycle = 0;
  std::optional<double> p_mis_ideal;
  std::optional<double> p_mis;

  /// The forecast P_MIS after 0, 1, … cycles, at least to the schedule's end and the peak.
  /// Empty if the graph is too large.
  std::vector<double> curve;
  std::vector<double> ideal_curve;  ///< As long as `curve`.

  /// The cycles at the peak of the curve that fit the time. Without a curve, those that together
  /// add less than one fault.
  std::uint64_t cycles_worth = 0;
  bool still_rises = false;  ///< The search for the peak ran out of effort there.
};

/// The most cycles that end within `max_duration` µs.
std::uint64_t cycles_that_fit(const Schedule& schedule, double max_duration);

/// The first cycle from `earliest` to `latest` that no later one beats by 0.01% within twice as
/// many cycles.
std::uint64_t find_peak(const std::function<double(std::uint64_t)>& p_mis_after,
                        std::uint64_t earliest, std::uint64_t latest);

/// For a graph that the EffectiveModel does not take.
struct RoughForecast {
  double ideal_seconds =
      max_ideal_seconds;            ///< The most work for the ideal protocol, by its formula.
  std::optional<double> best_size;  ///< Of a best set. Otherwise a sampled mean stands in for it.
};

/// Needs PETSc for the ideal protocol of a graph that the EffectiveModel does not take.
Forecast make_forecast(const Register& atoms, const Settings& settings, const Schedule& schedule,
                       double max_duration, const hpc::Context& context = {},
                       const RoughForecast& rough = {});

}  // namespace misca::rydberg
