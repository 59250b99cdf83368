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
    if (curve.size() % 16 == 0) context.poll();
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
  double before = 0;
  const int all = settings.repair > 0 ? effect_count : effect_count - 1;
  for (int effects = 0; effects <= all; ++effects) {
    context.progress(1.0 * effects / (all + 1), "forecast");
    EffectiveModel::Run run(model, settings, schedule, effects);
    forecast.curve.clear();
    extend_curve(run, forecast.curve, settings.cycles, context);
    const double p_mis = forecast.curve.back();
    if (effects == 0) forecast.p_mis_ideal = p_mis;
    if (effects > 0) forecast.budget.terms[effects - 1] = before - p_mis;
    if (effects == all) forecast.cycles_worth = find_peak(run, forecast.curve, 0, fitting, context);
    before = p_mis;
  }
  forecast.p_mis = before;
}

void forecast_by_faults(const Register& atoms, const Settings& settings, const Faults& faults,
                        std::uint64_t fitting, Forecast& forecast, const hpc::Context& context) {
  forecast.cycles_worth = std::min<double>(fitting, 1 / std::max(forecast.faults_per_cycle, 1e-9));
  const std::uint64_t horizon = std::max(settings.cycles, forecast.cycles_worth);
  std::vector<double> curve = ideal_curve(atoms.graph(), settings, horizon, context);
  if (curve.empty()) curve = ideal_curve(atoms.graph(), settings, settings.cycles, context);
  if (!curve.empty()) {
    forecast.p_mis_ideal = curve[settings.cycles];
    for (std::size_t r = 0; r < curve.size(); ++r) curve[r] *= std::exp(-faults.after(r).total());
    forecast.p_mis = curve[settings.cycles];
  }
  if (curve.size() > horizon) {
    forecast.cycles_worth =
        peak_of([&](std::uint64_t r) { return curve[r]; }, 0, forecast.cycles_worth);
    forecast.curve = std::move(curve);
  }
  const double error = -std::expm1(-forecast.faults) * forecast.p_mis_ideal.value_or(1);
  forecast.budget = faults.after(settings.cycles);
  for (double& term : forecast.budget.terms) term *= term > 0 ? error / forecast.faults : 0;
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
