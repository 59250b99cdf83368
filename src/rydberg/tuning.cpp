#include "rydberg/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

  /// For wishes that fix the linewidth. With open cycles it tunes for at least one.
  Choice tune(const Wishes& wishes) const {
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
    if (const int evaluations = model_evaluations(wishes); evaluations > 0) {
      if (!wishes.theta) point.back() = 0;  // Faults alone would have no drive at all.
      for (const double step : {0.5, 0.2}) cost = search(&Tuner::cost_by_model, step, evaluations);
    }
    return {cost, settings};
  }

  /// For each of two searches, so that they take seconds. 0 if that allows too few to be of use.
  int model_evaluations(const Wishes& wishes) const {
    if (!model_) return 0;
    const double work = std::pow(model_->sets() + 10, 3) * (1 + wishes.cycles.value_or(20) / 30.0);
    const int evaluations = std::min(3e7 / work, 200.0);
    return evaluations < 15 ? 0 : evaluations;
  }

 private:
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
    s.rabi = dials.read(wishes.rabi, rabi / 100, rabi);
    s.t = dials.read(wishes.t, 1, 100);
    s.theta = dials.read(wishes.theta, 0.1, 1.5);
    s.cycles = wishes.cycles.value_or(1);
    s.flip_rabi = wishes.flip_rabi.value_or(
        std::max(50 * s.interaction * atoms_.largest_total_coupling(), s.rabi));
    return s;
  }

  /// Far above any other cost if a limit is broken, and higher the more it is.
  double penalty(const Settings& settings, const Schedule& schedule) const {
    double total = 0;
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
    return std::log(faults.after(settings.cycles).total() + faults.unsettled + 1e-12) +
           penalty(settings, schedule);
  }

  double cost_by_model(const Settings& settings, const Wishes& wishes) const {
    const Schedule schedule = compile_schedule(atoms_, settings);
    const std::uint64_t fitting = cycles_that_fit(schedule, device_.max_duration);
    const std::uint64_t latest = wishes.cycles ? 0 : std::min<std::uint64_t>(fitting, 200);
    EffectiveModel::Run run(model_.value(), settings, schedule);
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

Settings choose_settings(const Register& atoms, const Wishes& wishes, const Device& device,
                         const hpc::Context& context) {
  const Tuner tuner(atoms, device, context);
  const auto tune_linewidths = [&](Wishes narrowed) {
    if (tuner.model_evaluations(narrowed) == 0) narrowed.theta = narrowed.theta.value_or(0.2);
    Choice best;
    for (const double gamma : wishes.gamma ? std::vector{*wishes.gamma} : device.linewidths) {
      narrowed.gamma = gamma;
      const Choice choice = tuner.tune(narrowed);
      if (!(choice.cost >= best.cost)) best = choice;
    }
    return best;
  };
  Choice best = tune_linewidths(wishes);
  if (wishes.cycles) return best.settings;

  // The first relaxation alone has other best settings, so the cycles must beat it at those.
  best.settings.cycles = make_forecast(atoms, best.settings, compile_schedule(atoms, best.settings),
                                       device.max_duration, context)
                             .cycles_worth;
  Wishes without_cycles = wishes;
  without_cycles.cycles = 0;
  without_cycles.theta = best.settings.theta;
  if (best.settings.cycles == 0 || tuner.model_evaluations(wishes) > 0) {
    const Choice alone = tune_linewidths(without_cycles);
    if (best.settings.cycles == 0 || alone.cost < best.cost) return alone.settings;
  }
  return best.settings;
}

}  // namespace misca::rydberg
