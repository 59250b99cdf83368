#include "rydberg/forecast/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "rydberg/forecast/effective_model.hpp"
#include "rydberg/forecast/fault_count.hpp"
#include "rydberg/forecast/ideal.hpp"

namespace misca::rydberg {
namespace {

void forecast_by_model(const EffectiveModel& model, const Settings& settings,
                       const Schedule& schedule, std::uint64_t fitting, Forecast& forecast,
                       const hpc::Context& context) {
  forecast.modelled = true;
  EffectiveModel::Run ideal(model, settings, schedule, 0, context);
  double before = ideal.p_mis(settings.cycles);
  forecast.p_mis_ideal = before;
  const bool misreads = settings.false_positive > 0 || settings.false_negative > 0;
  const int all = effect_count - (misreads ? 0 : settings.repair > 0 ? 1 : 2);
  for (int effects = 1; effects <= all; ++effects) {
    if (static_cast<Effect>(effects - 1) == Effect::repair && settings.repair == 0) continue;
    EffectiveModel::Run run(model, settings, schedule, effects, context);
    forecast.budget.terms[effects - 1] = before - run.p_mis(settings.cycles);
    before = run.p_mis(settings.cycles);
    if (effects < all) continue;
    // A cycle takes two dense products, so this is about a second.
    const auto affordable = static_cast<std::uint64_t>(1.2e9 / std::pow(model.sets() + 10, 3));
    const std::uint64_t latest = std::min(fitting, std::max(affordable, settings.cycles));
    forecast.cycles_worth = find_peak([&](std::uint64_t r) { return run.p_mis(r); }, 0, latest);
    forecast.still_rises = forecast.cycles_worth == latest && latest < fitting;
    forecast.curve = run.curve();
  }
  forecast.p_mis = before;
  ideal.p_mis(forecast.curve.size() - 1);
  forecast.ideal_curve = ideal.curve();
}

double interpolate_curve(const std::vector<double>& curve, double cycles) {
  const std::size_t whole = cycles;
  return std::lerp(curve[whole], curve[std::min(whole + 1, curve.size() - 1)], cycles - whole);
}

// A run without a fault follows the ideal curve, but more slowly where tails weaken the drive.
void forecast_by_faults(const Register& atoms, const Settings& settings, const Faults& faults,
                        std::uint64_t fitting, double seconds, Forecast& forecast,
                        const hpc::Context& context) {
  constexpr double seconds_past_the_end = 3;
  forecast.cycles_worth = std::min<double>(fitting, 1 / std::max(forecast.faults_per_cycle, 1e-9));
  const std::uint64_t horizon = std::max(settings.cycles, forecast.cycles_worth);
  std::vector<double> ideal = ideal_curve(atoms.problem(), settings, horizon, context,
                                          std::min(seconds, seconds_past_the_end));
  if (ideal.empty())
    ideal = ideal_curve(atoms.problem(), settings, settings.cycles, context, seconds);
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
  forecast.cycles_worth = find_peak(p_mis, 0, forecast.cycles_worth);
  for (std::uint64_t r = 0; r <= horizon; ++r) forecast.curve.push_back(p_mis(r));
  forecast.ideal_curve = std::move(ideal);
}

}  // namespace

std::uint64_t cycles_that_fit(const Schedule& schedule, double max_duration) {
  const double left = max_duration - schedule.duration_of(schedule.opening);
  return std::clamp<double>(left / schedule.duration_of(schedule.cycle), 0, max_cycles);
}

std::uint64_t find_peak(const std::function<double(std::uint64_t)>& p_mis_after,
                        std::uint64_t earliest, std::uint64_t latest) {
  std::uint64_t peak = earliest;
  for (std::uint64_t r = peak + 1; r <= std::min(latest, 2 * peak + 10); ++r) {
    if (p_mis_after(r) > (1 + 1e-4) * p_mis_after(peak)) peak = r;
  }
  return peak;
}

Forecast make_forecast(const Register& atoms, const Settings& settings, const Schedule& schedule,
                       double max_duration, const hpc::Context& context,
                       const RoughForecast& rough) {
  const FaultCounter counter(atoms);
  Faults faults = counter.count(settings, schedule);
  // The members are the atoms in g, which a false positive reads as r.
  const double members = rough.best_size.value_or(counter.mean_size());
  faults.opening[Effect::detection] -=
      members * std::log1p(-settings.false_positive) +
      (atoms.size() - members) * std::log1p(-settings.false_negative);
  Forecast forecast{.faults = faults.after(settings.cycles).total(),
                    .faults_per_cycle = faults.cycle.total()};
  const std::uint64_t fitting = cycles_that_fit(schedule, max_duration);
  if (const std::optional<EffectiveModel> model = EffectiveModel::of(atoms)) {
    forecast_by_model(*model, settings, schedule, fitting, forecast, context);
  } else {
    forecast_by_faults(atoms, settings, faults, fitting, rough.ideal_seconds, forecast, context);
  }
  return forecast;
}

}  // namespace misca::rydberg
