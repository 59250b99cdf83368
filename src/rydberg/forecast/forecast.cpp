#include "rydberg/forecast/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "rydberg/forecast/fault_count.hpp"
#include "rydberg/forecast/ideal.hpp"

namespace misca::rydberg {
namespace {

void extend_curve(EffectiveModel::Run& run, std::vector<double>& curve, std::uint64_t cycles,
                  const hpc::Context& context) {
  if (curve.empty()) curve.push_back(run.p_mis());
  while (curve.size() <= cycles) {
    if (curve.size() % 16 == 0) {
      context.poll();
      context.progress(NAN, "forecast");
    }
    run.advance(1);
    curve.push_back(run.p_mis());
  }
}

/// `at` gives P_MIS after a number of cycles.
template <class Curve>
std::uint64_t peak_of(const Curve& at, std::uint64_t earliest, std::uint64_t latest) {
  std::uint64_t peak = earliest;
  double height = at(peak);
  for (std::uint64_t r = peak + 1; r <= std::min(latest, 2 * peak + 10); ++r) {
    if (at(r) <= height + 1e-4 * height) continue;
    peak = r;
    height = at(r);
  }
  return peak;
}

void forecast_by_model(const EffectiveModel& model, const Settings& settings,
                       const Schedule& schedule, std::uint64_t fitting, Forecast& forecast,
                       const hpc::Context& context) {
  forecast.modelled = true;
  EffectiveModel::Run ideal(model, settings, schedule, 0);
  extend_curve(ideal, forecast.ideal_curve, settings.cycles, context);
  double before = forecast.ideal_curve.back();
  forecast.p_mis_ideal = before;
  const int all = settings.repair > 0 ? effect_count : effect_count - 1;
  for (int effects = 1; effects <= all; ++effects) {
    EffectiveModel::Run run(model, settings, schedule, effects);
    forecast.curve.clear();
    extend_curve(run, forecast.curve, settings.cycles, context);
    forecast.budget.terms[effects - 1] = before - forecast.curve.back();
    before = forecast.curve.back();
    if (effects == all) forecast.cycles_worth = find_peak(run, forecast.curve, 0, fitting, context);
  }
  forecast.p_mis = before;
  extend_curve(ideal, forecast.ideal_curve, forecast.curve.size() - 1, context);
}

double interpolate_curve(const std::vector<double>& curve, double cycles) {
  const std::size_t whole = cycles;
  return std::lerp(curve[whole], curve[std::min(whole + 1, curve.size() - 1)], cycles - whole);
}

// A run without a fault follows the ideal curve, but more slowly where tails weaken the drive.
void forecast_by_faults(const Register& atoms, const Settings& settings, const Faults& faults,
                        std::uint64_t fitting, Forecast& forecast, const hpc::Context& context) {
  forecast.cycles_worth = std::min<double>(fitting, 1 / std::max(forecast.faults_per_cycle, 1e-9));
  const std::uint64_t horizon = std::max(settings.cycles, forecast.cycles_worth);
  std::vector<double> ideal = ideal_curve(atoms.graph(), settings, horizon, context);
  if (ideal.empty()) ideal = ideal_curve(atoms.graph(), settings, settings.cycles, context);
  const auto faultless = [&](std::uint64_t r) {
    return ideal.empty() ? 1 : interpolate_curve(ideal, r * faults.drive_efficiency);
  };
  const auto p_mis = [&](std::uint64_t r) {
    return faultless(r) * std::exp(-faults.after(r).total());
  };

  const double lost = -std::expm1(-forecast.faults) * faultless(settings.cycles);
  forecast.budget = faults.after(settings.cycles);
  for (double& term : forecast.budget.terms) term *= term > 0 ? lost / forecast.faults : 0;
  if (ideal.empty()) return;
  forecast.budget[Effect::tails] += ideal[settings.cycles] - faultless(settings.cycles);
  forecast.p_mis_ideal = ideal[settings.cycles];
  forecast.p_mis = p_mis(settings.cycles);
  if (ideal.size() <= horizon) return;
  forecast.cycles_worth = peak_of(p_mis, 0, forecast.cycles_worth);
  for (std::uint64_t r = 0; r <= horizon; ++r) forecast.curve.push_back(p_mis(r));
  forecast.ideal_curve = std::move(ideal);
}

}  // namespace

std::uint64_t cycles_that_fit(const Schedule& schedule, double max_duration) {
  const double left = max_duration - schedule.duration_of(schedule.opening);
  return std::clamp<double>(left / schedule.duration_of(schedule.cycle), 0, max_cycles);
}

std::uint64_t find_peak(EffectiveModel::Run& run, std::vector<double>& curve,
                        std::uint64_t earliest, std::uint64_t latest, const hpc::Context& context) {
  const auto at = [&](std::uint64_t cycles) {
    extend_curve(run, curve, cycles, context);
    return curve[cycles];
  };
  return peak_of(at, earliest, latest);
}

Forecast make_forecast(const Register& atoms, const Settings& settings, const Schedule& schedule,
                       double max_duration, const hpc::Context& context) {
  const Faults faults = FaultCounter(atoms).count(settings, schedule);
  Forecast forecast{.faults = faults.after(settings.cycles).total(),
                    .faults_per_cycle = faults.cycle.total()};
  const std::uint64_t fitting = cycles_that_fit(schedule, max_duration);
  if (const std::optional<EffectiveModel> model = EffectiveModel::of(atoms)) {
    forecast_by_model(*model, settings, schedule, fitting, forecast, context);
  } else {
    forecast_by_faults(atoms, settings, faults, fitting, forecast, context);
  }
  return forecast;
}

}  // namespace misca::rydberg
