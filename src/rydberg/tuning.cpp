#include "rydberg/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "rydberg/forecast/effective_model.hpp"
#include "rydberg/forecast/fault_count.hpp"
#include "rydberg/forecast/forecast.hpp"
#include "rydberg/limits.hpp"
#include "rydberg/minimise.hpp"

namespace misca::rydberg {
namespace {

/// A point of the unit cube, whose coordinates give the open settings one by one, each on a
/// logarithmic scale. Values have four digits, to be typed again.
class SearchPoint {
 public:
  explicit SearchPoint(std::span<const double> coordinates) : coordinates_(coordinates) {}

  double read(std::optional<double> given, double low, double high) {
    if (given) return *given;
    if (low >= high) return high;
    const double x = used_ < coordinates_.size() ? coordinates_[used_] : 0.5;
    ++used_;
    const double value = low * std::pow(high / low, x);
    const double scale = std::pow(10, 3 - std::floor(std::log10(value)));
    return std::clamp(std::round(value * scale) / scale, low, high);
  }

  std::size_t used() const { return used_; }

 private:
  std::span<const double> coordinates_;
  std::size_t used_ = 0;
};

/// Near the best angle for so many cycles. It is a fit to open chains of 3 to 13 vertices.
double theta_for_cycles(double cycles) {
  return std::round(90 * std::pow(std::max(cycles, 1.0), -0.25)) / 100;
}

/// Where the model can tell, cycles tend to pay until they have added about a quarter of a fault.
double cycles_that_pay(double faults_per_cycle) {
  return std::ceil(0.25 / std::max(faults_per_cycle, 1e-4));
}

struct Choice {
  double cost = std::numeric_limits<double>::infinity();
  Settings settings;
};

class Tuner {
 public:
  Tuner(const Register& atoms, const Device& device, const hpc::Context& context)
      : atoms_(atoms),
        device_(device),
        context_(context),
        counter_(atoms),
        model_(EffectiveModel::of(atoms)) {}

  /// With open cycles it tunes for at least one.
  Choice tune(FixedSettings fixed) const {
    if (!fixed.theta && (fixed.cycles == 0 || model_evaluations(fixed) == 0)) {
      fixed.theta = theta_for_cycles(fixed.cycles.value_or(1));
      if (!fixed.cycles) {
        const Settings trial = tune_linewidths(fixed).settings;
        const Faults faults = counter_.count(trial, compile_schedule(atoms_, trial));
        fixed.theta = theta_for_cycles(cycles_that_pay(faults.cycle.total()));
      }
    }
    return tune_linewidths(fixed);
  }

  Forecast forecast(const Settings& settings) const {
    return make_forecast(atoms_, settings, compile_schedule(atoms_, settings), device_.max_duration,
                         context_, {.ideal_seconds = 1.5});
  }

  /// Far above any other cost if a limit is broken, and higher the more it is.
  double penalty(const Settings& settings) const {
    return penalty(settings, compile_schedule(atoms_, settings));
  }

 private:
  Choice tune_linewidths(const FixedSettings& fixed) const {
    Choice best;
    FixedSettings narrowed = fixed;
    for (const double gamma : fixed.gamma ? std::vector{*fixed.gamma} : device_.linewidths) {
      narrowed.gamma = gamma;
      const Choice choice = tune_at_linewidth(narrowed);
      if (!(choice.cost >= best.cost)) best = choice;
    }
    return best;
  }

  Choice tune_at_linewidth(const FixedSettings& fixed) const {
    SearchPoint centre({});
    Choice choice{.settings = settings_at(fixed, centre)};
    std::vector<double> point(centre.used(), 0.5);
    const auto search = [&](auto cost_of, std::optional<double> step, int evaluations) {
      const auto cost_at = [&](std::span<const double> at) {
        context_.poll();
        context_.progress(NAN, "choosing parameters");
        SearchPoint trial(at);
        choice.settings = settings_at(fixed, trial);
        return (this->*cost_of)(choice.settings, fixed);
      };
      minimise_rough(cost_at, point, step, evaluations);
      choice.cost = cost_at(point);
    };

    for (const double step : {0.35, 0.15, 0.05}) search(&Tuner::cost_by_faults, step, 250);
    const int evaluations = model_evaluations(fixed);
    if (evaluations == 0) return choice;
    if (!fixed.theta) point.back() = 0.5;  // Faults alone would have no drive at all.
    const int local = std::min(evaluations, 150);
    search(&Tuner::cost_by_model, 0.25, local);
    // The phases that tails give the coherences make many local optima.
    if (evaluations > 2 * local) search(&Tuner::cost_by_model, std::nullopt, 4 * evaluations);
    for (const double step : {0.1, 0.03}) search(&Tuner::cost_by_model, step, local);
    return choice;
  }

  /// The effort of a search by the model, from a count of its operations and never from a clock.
  /// It is 0 above about 100 sets, where a few seconds would allow too few to be of use.
  int model_evaluations(const FixedSettings& fixed) const {
    if (!model_) return 0;
    const double work = std::pow(model_->sets() + 10, 3) * (1 + fixed.cycles.value_or(20) / 30.0);
    const double allowed = fixed.relax_shift && fixed.drive_shift ? 3e7 : 9e7;
    const int evaluations = std::min(allowed / work, 600.0);
    return evaluations < 15 ? 0 : evaluations;
  }

  double choose_interaction(const FixedSettings& fixed, const Settings& settings,
                            SearchPoint& point) const {
    const auto at_length = [&](double edge) { return c6_of(settings.level) / std::pow(edge, 6); };
    if (fixed.spacing) return at_length(*fixed.spacing / atoms_.closest());
    const double widest = std::min(
        {device_.field_width / atoms_.extent(0), device_.field_height / atoms_.extent(1), 100.0});
    const double densest = at_length(device_.min_spacing / atoms_.closest());
    double high = std::min(densest, device_.max_detuning / atoms_.largest_total_coupling());
    // Of the two limits the field counts first, as the register may serve other pulses.
    if (at_length(widest) <= densest) high = std::max(high, at_length(widest));
    const double blockade = atoms_.graph().edge_count() > 0 ? strong_blockade * settings.gamma : 0;
    // The margin keeps the number of coordinates the same at every level.
    const double low = std::min(std::max(at_length(widest), blockade), high * (1 - 1e-12));
    return point.read(fixed.interaction, low, high);
  }

  Settings settings_at(const FixedSettings& fixed, SearchPoint& point) const {
    Settings s{.gamma = fixed.gamma.value_or(0), .repair = fixed.repair};
    s.level = std::lround(point.read(fixed.level, device_.min_level, device_.max_level));
    s.lifetime = fixed.lifetime.value_or(lifetime_of(s.level, device_.temperature));
    s.interaction = choose_interaction(fixed, s, point);
    // Past Γ/2 the atom swings between r and e, and is pumped no faster.
    const double phi = std::min(device_.max_phi, s.gamma / 2);
    const double rabi = std::min(device_.max_rabi, 0.99 * s.gamma);
    s.phi = point.read(fixed.phi, phi / 30, phi);
    s.rabi = point.read(fixed.rabi, fixed.cycles == 0 ? rabi : rabi / 100, rabi);
    s.relax_tones = fixed.relax_tones;
    s.relax_shift = point.read(fixed.relax_shift, 0.6, 5);
    s.drive_shift =
        fixed.cycles == 0 ? fixed.drive_shift.value_or(0) : point.read(fixed.drive_shift, 0.4, 6);
    s.t = point.read(fixed.t, 1, 100);
    // The lightest atom turns by 0.1 or more.
    const double least_theta = std::max(std::pow(0.1, 1 / atoms_.least_relative_weight()), 1e-4);
    s.theta = point.read(fixed.theta, least_theta, atoms_.problem().weighted() ? 0.99 : 1.5);
    s.cycles = fixed.cycles.value_or(1);
    s.prepare_rabi = fixed.prepare_rabi.value_or(
        fixed.rabi.value_or(std::min(device_.max_rabi, 0.5 / device_.min_pulse)));
    s.flip_rabi = fixed.flip_rabi.value_or(
        std::max(50 * s.interaction * atoms_.largest_total_coupling(), s.rabi));
    return s;
  }

  // The duration breaks ties, where nothing else would keep the pulses from being slow.
  double penalty(const Settings& settings, const Schedule& schedule) const {
    using Kind = BrokenLimit::Kind;
    double total = 1e-5 * std::log(schedule.duration());
    for (const BrokenLimit& limit : broken_limits(atoms_, settings, schedule, device_)) {
      if (limit.kind == Kind::flip || limit.kind == Kind::local_drive) continue;
      const double weight = limit.kind == Kind::device ? 1000 : 10;
      total += weight * (0.1 + std::abs(std::log(limit.value / limit.bound)));
    }
    return total;
  }

  double cost_by_faults(const Settings& settings, const FixedSettings& /*fixed*/) const {
    const Schedule schedule = compile_schedule(atoms_, settings);
    const Faults faults = counter_.count(settings, schedule);
    const double efficiency = settings.cycles > 0 ? faults.drive_efficiency + 1e-9 : 1;
    return std::log((faults.after(settings.cycles).total() + faults.unsettled + 1e-6) /
                    efficiency) +
           penalty(settings, schedule);
  }

  double cost_by_model(const Settings& settings, const FixedSettings& fixed) const {
    const Schedule schedule = compile_schedule(atoms_, settings);
    const std::uint64_t fitting = cycles_that_fit(schedule, device_.max_duration);
    const std::uint64_t latest = fixed.cycles ? 0 : std::min<std::uint64_t>(fitting, 200);
    const auto run_with = [&](int effects) {
      return EffectiveModel::Run(model_.value(), settings, schedule, effects, context_);
    };
    // Many faults and their repair anneal the set. That is no longer the protocol.
    auto run = run_with(fixed.least_error ? static_cast<int>(Effect::repair) : effect_count);
    const std::uint64_t peak =
        find_peak([&](std::uint64_t r) { return run.p_mis(r); }, settings.cycles, latest);
    double merit = run.p_mis(peak);
    if (fixed.least_error) {
      // The other effects lose, but tails may gain. That is an error too, and counts as one.
      const double ratio = (run_with(0).p_mis(peak) + 1e-12) / (run_with(1).p_mis(peak) + 1e-12);
      merit *= std::pow(std::min(ratio, 1.0), 2);
    }
    return penalty(settings, schedule) - std::log(merit + 1e-300);
  }

  const Register& atoms_;
  const Device& device_;
  const hpc::Context& context_;
  FaultCounter counter_;
  std::optional<EffectiveModel> model_;
};

}  // namespace

Tuned choose_settings(const Register& atoms, const FixedSettings& fixed, const Device& device,
                      const hpc::Context& context) {
  const Tuner tuner(atoms, device, context);
  Settings cycling = tuner.tune(fixed).settings;
  if (fixed.cycles) return {cycling};
  const Forecast forecast = tuner.forecast(cycling);
  cycling.cycles = forecast.cycles_worth;
  if (cycling.cycles > 0 && forecast.curve.empty()) {
    cycling.cycles = std::min<double>(cycling.cycles, cycles_that_pay(forecast.faults_per_cycle));
    return {cycling, forecast.faults_per_cycle};
  }

  FixedSettings without_cycles = fixed;
  without_cycles.cycles = 0;
  without_cycles.theta = cycling.theta;
  const Settings alone = tuner.tune(without_cycles).settings;
  const auto merit = [&](const Settings& settings, double p_mis) {
    return std::log(p_mis) - tuner.penalty(settings);
  };
  const bool pays = cycling.cycles > 0 && merit(cycling, forecast.curve[cycling.cycles]) >
                                              merit(alone, tuner.forecast(alone).p_mis.value_or(0));
  return {pays ? cycling : alone, forecast.faults_per_cycle};
}

}  // namespace misca::rydberg
