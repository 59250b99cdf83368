#include "rydberg/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "hpc/random.hpp"
#include "rydberg/forecast/fault_count.hpp"
#include "rydberg/forecast/forecast.hpp"
#include "rydberg/minimise.hpp"

namespace misca::rydberg {
namespace {

/// Hands out the open settings one by one. An unbounded coordinate x sweeps its range, on a
/// logarithmic scale, as (1 + sin x)/2, so the search can reach a bound and never leaves it.
/// Values have four digits, to be typed again.
class Dials {
 public:
  explicit Dials(std::span<const double> coordinates) : coordinates_(coordinates) {}

  double read(std::optional<double> wish, double low, double high) {
    if (wish) return *wish;
    if (low >= high) return high;
    const double x = used_ < coordinates_.size() ? coordinates_[used_] : 0;
    ++used_;
    const double value = low * std::pow(high / low, (1 + std::sin(x)) / 2);
    const double scale = std::pow(10, 3 - std::floor(std::log10(value)));
    return std::clamp(std::round(value * scale) / scale, low, high);
  }

  std::size_t used() const { return used_; }

 private:
  std::span<const double> coordinates_;
  std::size_t used_ = 0;
};

/// Near the best angle for so many cycles. It is a fit to open chains of 3 to 13 vertices.
double usual_theta(double cycles) {
  return std::round(90 * std::pow(std::max(cycles, 1.0), -0.25)) / 100;
}

/// Where the model can tell, cycles tend to pay until they have added about a quarter of a fault.
double usual_cycles(double faults_per_cycle) {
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
  Choice tune(Wishes wishes) const {
    if (!wishes.theta && (wishes.cycles == 0 || model_evaluations(wishes) == 0)) {
      wishes.theta = usual_theta(wishes.cycles.value_or(1));
      if (!wishes.cycles) {
        const Settings trial = tune_linewidths(wishes).settings;
        const Faults faults = counter_.count(trial, compile_schedule(atoms_, trial));
        wishes.theta = usual_theta(usual_cycles(faults.cycle.total()));
      }
    }
    return tune_linewidths(wishes);
  }

  Forecast forecast(const Settings& settings) const {
    return make_forecast(atoms_, settings, compile_schedule(atoms_, settings), device_.max_duration,
                         context_);
  }

  /// Far above any other cost if a limit is broken, and higher the more it is.
  double penalty(const Settings& settings) const {
    return penalty(settings, compile_schedule(atoms_, settings));
  }

 private:
  Choice tune_linewidths(const Wishes& wishes) const {
    Choice best;
    Wishes narrowed = wishes;
    for (const double gamma : wishes.gamma ? std::vector{*wishes.gamma} : device_.linewidths) {
      narrowed.gamma = gamma;
      const Choice choice = tune_at_linewidth(narrowed);
      if (!(choice.cost >= best.cost)) best = choice;
    }
    return best;
  }

  Choice tune_at_linewidth(const Wishes& wishes) const {
    Dials probe({});
    Settings settings = settings_at(wishes, probe);
    std::vector<double> point(probe.used());
    const auto search = [&](auto cost_of, double step, int evaluations) {
      const auto cost_at = [&](std::span<const double> at) {
        context_.poll();
        context_.progress(NAN, "choosing parameters");
        Dials dials(at);
        settings = settings_at(wishes, dials);
        return (this->*cost_of)(settings, wishes);
      };
      minimise_rough(cost_at, point, step, evaluations);
      return cost_at(point);
    };

    double cost = 0;
    for (const double step : {0.8, 0.3}) cost = search(&Tuner::cost_by_faults, step, 250);
    const int evaluations = model_evaluations(wishes);
    if (evaluations == 0) return {cost, settings};

    // The phases that tails give the coherences make many local optima.
    if (!wishes.theta) point.back() = 0;  // Faults alone would have no drive at all.
    hpc::RandomStream random(0, 0);
    Choice best;
    std::vector<double> best_point;
    constexpr int per_search = 150;
    for (int start = 0; start < std::max(evaluations / per_search, 1); ++start) {
      for (const double step : {0.5, 0.2}) {
        cost = search(&Tuner::cost_by_model, step, std::min(evaluations, per_search));
      }
      if (!(cost >= best.cost)) {
        best = {cost, settings};
        best_point = point;
      }
      point = best_point;
      for (double& x : point) x += 1.6 * (random.uniform() - 0.5);
    }
    return best;
  }

  /// So many that the search takes seconds. 0 if that allows too few to be of use.
  int model_evaluations(const Wishes& wishes) const {
    if (!model_) return 0;
    const double work = std::pow(model_->sets() + 10, 3) * (1 + wishes.cycles.value_or(20) / 30.0);
    const bool smooth = wishes.cycles == 0;
    const int evaluations = std::min(3e7 / work, smooth ? 150.0 : 600.0);
    return evaluations < 15 ? 0 : evaluations;
  }

  double choose_interaction(const Wishes& wishes, const Settings& settings, Dials& dials) const {
    const auto at_length = [&](double edge) { return c6_of(settings.level) / std::pow(edge, 6); };
    if (wishes.spacing) return at_length(*wishes.spacing / atoms_.closest());
    const double high = std::min(at_length(device_.min_spacing / atoms_.closest()),
                                 device_.max_detuning / atoms_.largest_total_coupling());
    const double widest = std::min(
        {device_.field_width / atoms_.extent(0), device_.field_height / atoms_.extent(1), 100.0});
    const double blockade = atoms_.graph().edge_count() > 0 ? strong_blockade * settings.gamma : 0;
    // The margin keeps the number of dials the same at every level.
    const double low = std::min(std::max(at_length(widest), blockade), high * (1 - 1e-12));
    return dials.read(wishes.interaction, low, high);
  }

  Settings settings_at(const Wishes& wishes, Dials& dials) const {
    Settings s{.gamma = wishes.gamma.value_or(0), .repair = wishes.repair};
    s.level = std::lround(dials.read(wishes.level, device_.min_level, device_.max_level));
    s.lifetime = wishes.lifetime.value_or(lifetime_of(s.level, device_.temperature));
    s.interaction = choose_interaction(wishes, s, dials);
    // Past Γ/2 the atom swings between r and e, and is pumped no faster.
    const double phi = std::min(device_.max_phi, s.gamma / 2);
    const double rabi = std::min(device_.max_rabi, 0.99 * s.gamma);
    s.phi = dials.read(wishes.phi, phi / 30, phi);
    s.rabi = dials.read(wishes.rabi, wishes.cycles == 0 ? rabi : rabi / 100, rabi);
    s.t = dials.read(wishes.t, 1, 100);
    s.theta = dials.read(wishes.theta, 0.1, 1.5);
    s.cycles = wishes.cycles.value_or(1);
    s.prepare_rabi = wishes.prepare_rabi.value_or(
        wishes.rabi.value_or(std::min(device_.max_rabi, 0.5 / device_.min_pulse)));
    s.flip_rabi = wishes.flip_rabi.value_or(
        std::max(50 * s.interaction * atoms_.largest_total_coupling(), s.rabi));
    return s;
  }

  // The duration breaks ties, where nothing else would keep the pulses from being slow.
  double penalty(const Settings& settings, const Schedule& schedule) const {
    double total = 1e-5 * std::log(schedule.duration());
    for (const BrokenLimit& limit : broken_limits(atoms_, settings, schedule, device_)) {
      if (limit.kind == BrokenLimit::Kind::flip) continue;
      const double weight = limit.kind == BrokenLimit::Kind::device ? 1000 : 10;
      total += weight * (0.1 + std::abs(std::log(limit.value / limit.bound)));
    }
    return total;
  }

  double cost_by_faults(const Settings& settings, const Wishes& /*wishes*/) const {
    const Schedule schedule = compile_schedule(atoms_, settings);
    const Faults faults = counter_.count(settings, schedule);
    const double efficiency = settings.cycles > 0 ? faults.drive_efficiency + 1e-9 : 1;
    return std::log((faults.after(settings.cycles).total() + faults.unsettled + 1e-6) /
                    efficiency) +
           penalty(settings, schedule);
  }

  double cost_by_model(const Settings& settings, const Wishes& wishes) const {
    const Schedule schedule = compile_schedule(atoms_, settings);
    const std::uint64_t fitting = cycles_that_fit(schedule, device_.max_duration);
    const std::uint64_t latest = wishes.cycles ? 0 : std::min<std::uint64_t>(fitting, 200);
    // Many faults and their repair anneal the set. That is no longer the protocol.
    EffectiveModel::Run run(model_.value(), settings, schedule,
                            wishes.faithful ? static_cast<int>(Effect::repair) : effect_count);
    std::vector<double> curve;
    const std::uint64_t peak = find_peak(run, curve, settings.cycles, latest, context_);
    double merit = curve[peak];
    if (wishes.faithful) {
      // The other effects lose, but tails may gain. That is an error too, and counts as one.
      const auto p_mis_with = [&](int effects) {
        EffectiveModel::Run partial(model_.value(), settings, schedule, effects);
        partial.advance(peak);
        return partial.p_mis();
      };
      merit *= std::pow(std::min((p_mis_with(0) + 1e-12) / (p_mis_with(1) + 1e-12), 1.0), 2);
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

Tuned choose_settings(const Register& atoms, const Wishes& wishes, const Device& device,
                      const hpc::Context& context) {
  const Tuner tuner(atoms, device, context);
  Settings cycling = tuner.tune(wishes).settings;
  if (wishes.cycles) return {cycling};
  const Forecast forecast = tuner.forecast(cycling);
  cycling.cycles = forecast.cycles_worth;
  if (cycling.cycles > 0 && forecast.curve.empty()) {
    cycling.cycles = std::min<double>(cycling.cycles, usual_cycles(forecast.faults_per_cycle));
    return {cycling, forecast.faults_per_cycle};
  }

  Wishes without_cycles = wishes;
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
