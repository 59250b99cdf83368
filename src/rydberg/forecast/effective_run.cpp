#include <algorithm>
#include <cmath>
#include <utility>

#include "qca/operators/drive.hpp"
#include "rydberg/forecast/effective_model.hpp"
#include "rydberg/forecast/single_atom.hpp"

namespace misca::rydberg {

EffectiveModel::Run::Run(const EffectiveModel& model, const Settings& settings,
                         const Schedule& schedule, int effects, const hpc::Context& context)
    : model_(model),
      settings_(settings),
      schedule_(schedule),
      effects_(effects),
      context_(context),
      rho_(Matrix::Zero(model.sets(), model.sets())) {
  if (!has(Effect::lifetime)) settings_.lifetime = INFINITY;
  for (int tone = 0; tone < settings.relax_tones; ++tone) add_relaxation(tone);
  prepare_detection();
  rho_(0, 0) = std::exp(-preparation_exposure(model.atoms_.graph(), schedule) / settings_.lifetime);
  relax();
}

double EffectiveModel::Run::p_mis(std::uint64_t cycles) {
  while (curve_.size() <= cycles) {
    if (curve_.size() % 16 == 0) {
      context_.poll();
      context_.progress(NAN, "forecast");
    }
    if (drive_.size() == 0) prepare_drive();
    rho_ = product(product(drive_, rho_), drive_adjoint_);
    relax();
  }
  return curve_[cycles];
}

// In MHz. Tails come first in the order, so only the ideal run has none, and it blocks perfectly.
double EffectiveModel::Run::offset(qca::SetIndex set, Vertex atom, double shift) const {
  if (!has(Effect::tails)) return 0;
  return settings_.interaction *
         (model_.offsets_[set][atom] - shift * model_.atoms_.likely_tails(atom));
}

// With Δᵢ = Σⱼ Vᵢⱼ the energy is, up to a constant, ΣVᵢⱼ over the pairs in g, less the shift of
// each member's tone. In MHz.
double EffectiveModel::Run::energy(qca::SetIndex set, double shift) const {
  double twice = 0;
  for (const Vertex member : model_.members_[set]) twice += offset(set, member, 2 * shift);
  return twice / 2;
}

// While an atom is in e its free neighbours are blocked, so that amplitude decays more slowly than
// the rest. To first order each of them raises the atom's rate by ε = φ²/Γ². That decides who jumps
// first, with a factor 1/(1 + 4ε) that is a fit to three-level atoms on a chain of three. The sum
// of the rates is that of cliques, where m atoms act as one that is driven by φ√m.
std::vector<double> EffectiveModel::Run::competing_rates(qca::SetIndex set, int tone) const {
  const std::span<const qca::Step> steps = model_.basis_.steps(set);
  const double epsilon = std::pow(settings_.phi / settings_.gamma, 2);
  const double duration = settings_.tone_duration();
  const double shift = settings_.shift_of_tone(tone);
  std::vector<double> rates(model_.atoms_.size());
  double sum = 0;
  double wanted = 0;
  for (const qca::Step& step : steps) {
    double competitors = 0;
    for (const qca::Step& other : steps) {
      if (!model_.atoms_.graph().adjacent(step.vertex, other.vertex)) continue;
      competitors +=
          steady_pump_rate(settings_, offset(set, other.vertex, shift)) / settings_.pump_rate();
    }
    const double own_offset = offset(set, step.vertex, shift);
    rates[step.vertex] = timely_pump_rate(settings_, own_offset, duration, tone) *
                         (1 + competitors * epsilon / (1 + 4 * epsilon));
    sum += rates[step.vertex];
    Settings collective = settings_;
    collective.phi *= std::sqrt(1 + competitors);
    wanted += timely_pump_rate(collective, own_offset, duration, tone) / (1 + competitors);
  }
  for (double& rate : rates) rate *= sum > 0 ? wanted / sum : 1;
  return rates;
}

// A blocked atom borrows a little of g, which shifts the set. The share is lost where the pulse
// starts and where it ends, half at each. An intruder and its only member can change places, so two
// sets leak into one configuration, and their amplitudes interfere.
void EffectiveModel::Run::prepare_drive() {
  const Stage& drive = schedule_.drive();
  const double duration = drive.duration;
  const auto miss = [&](qca::SetIndex set, Vertex v) {
    return offset(set, v, settings_.drive_shift);
  };
  const auto shift = [&](qca::SetIndex set, Vertex v) {
    return angular(std::hypot(miss(set, v), drive.pulses[v].amplitude) - std::abs(miss(set, v))) /
           2;
  };
  const auto leak = [&](qca::SetIndex set, Vertex v) {
    return -std::log1p(-drive_leakage(drive, v, miss(set, v)));
  };
  qca::Driver angles;
  for (const Pulse& pulse : drive.pulses)
    angles.weights.push_back(angular(pulse.amplitude) * duration / 2);
  const linalg::SparseMatrix pxp = qca::Drive(model_.basis_, angles).real;
  Matrix exponent = Matrix::Zero(model_.sets(), model_.sets());
  Matrix switching = exponent;
  for (qca::SetIndex set = 0; set < model_.sets(); ++set) {
    const double decays = model_.blocked_[set].size() * duration / settings_.lifetime;
    exponent(set, set) = {-decays / 2, -angular(energy(set, settings_.drive_shift)) * duration};
    pxp.each_in_row(set, [&](auto to, double angle) { exponent(set, to) = angle; });
    if (!has(Effect::leakage)) continue;
    for (const Vertex v : model_.blocked_[set]) {
      exponent(set, set) += Complex(0, shift(set, v) * duration);
      switching(set, set) -= leak(set, v) / 4;
      if (const auto exchange = model_.exchange(set, v)) {
        const auto [u, other] = *exchange;
        exponent(set, other) = {0, std::sqrt(shift(set, v) * shift(other, u)) * duration};
        switching(set, other) = -std::sqrt(leak(set, v) * leak(other, u)) / 4;
      }
    }
  }
  drive_ = exponential(std::move(exponent), 1);
  if (has(Effect::leakage)) {
    switching = exponential(std::move(switching), 1);
    drive_ = product(product(switching, drive_), switching);
  }
  drive_adjoint_ = drive_.adjoint();
}

// An atom in r with the offset δ has the light shift −(δ/Γ)·rate, and its jump has the phase of
// 1/(δ − iΓ/2).
void EffectiveModel::Run::add_relaxation(int tone) {
  const double duration = settings_.tone_duration();
  const double shift = settings_.shift_of_tone(tone);
  std::vector<Complex> exponents(model_.sets());
  Matrix jumps(model_.atoms_.size(), model_.sets());
  for (qca::SetIndex set = 0; set < model_.sets(); ++set) {
    exponents[set] = {0, -angular(energy(set, shift))};
    const bool delayed = has(Effect::intermediate);
    const std::vector<double> free_rates =
        delayed ? competing_rates(set, tone) : std::vector<double>();
    const auto pump = [&](Vertex v, bool free) {
      double rate = 1 / settings_.lifetime;
      if (free || has(Effect::pumping)) {
        const double steady = steady_pump_rate(settings_, offset(set, v, shift));
        exponents[set] += Complex(0, steady * offset(set, v, shift) / settings_.gamma);
        rate += !delayed ? steady
                : free   ? free_rates[v]
                         : pump_rates(settings_, offset(set, v, shift), duration).left;
      }
      exponents[set] -= rate / 2;
      return rate;
    };
    for (const Vertex v : model_.blocked_[set]) pump(v, false);
    for (const qca::Step& step : model_.basis_.steps(set)) {
      jumps(step.vertex, set) =
          std::polar(std::sqrt(pump(step.vertex, true)),
                     -std::atan(2 * offset(set, step.vertex, shift) / settings_.gamma));
    }
  }
  relaxations_.resize(model_.sectors_.size());
  auto relaxation = relaxations_.begin();
  for (const Sector& sector : model_.sectors_) {
    Matrix generator = Matrix::Zero(sector.elements.size(), sector.elements.size());
    for (std::size_t i = 0; i < sector.elements.size(); ++i) {
      const auto [a, b] = sector.elements[i];
      generator(i, i) = exponents[a] + std::conj(exponents[b]);
    }
    for (const Sector::Feed& feed : sector.feeds) {
      const auto [a, b] = sector.elements[feed.from];
      generator(feed.to, feed.from) = jumps(feed.atom, a) * std::conj(jumps(feed.atom, b));
    }
    const Matrix played = exponential(std::move(generator), duration);
    *relaxation = tone == 0 ? played : product(played, *relaxation);
    ++relaxation;
  }
}

void EffectiveModel::Run::prepare_detection() {
  const double dropped = has(Effect::detection) ? settings_.false_positive : 0;
  const double added = has(Effect::detection) ? settings_.false_negative : 0;
  read_as_best_.resize(model_.sets());
  for (const qca::SetIndex best : model_.basis_.best_sets()) {
    if (dropped == 0 && added == 0) {
      read_as_best_[best] = 1;
      continue;
    }
    for (qca::SetIndex set = 0; set < model_.sets(); ++set) {
      double chance = 1;
      for (Vertex v = 0; v < model_.atoms_.size(); ++v) {
        const bool is_member = std::ranges::binary_search(model_.members_[set], v);
        const double error = is_member ? dropped : added;
        chance *=
            is_member == std::ranges::binary_search(model_.members_[best], v) ? 1 - error : error;
      }
      read_as_best_[set] += chance;
    }
  }
}

void EffectiveModel::Run::relax() {
  for (std::size_t s = 0; s < relaxations_.size(); ++s) {
    const auto& elements = model_.sectors_[s].elements;
    // Elements feed only later ones, so the last can be overwritten first.
    for (std::size_t to = elements.size(); to-- > 0;) {
      Complex sum = 0;
      for (std::size_t from = 0; from <= to; ++from) {
        sum += relaxations_[s](to, from) * rho_(elements[from].first, elements[from].second);
      }
      rho_(elements[to].second, elements[to].first) = std::conj(sum);
      rho_(elements[to].first, elements[to].second) = sum;
    }
  }
  if (has(Effect::repair) && settings_.repair > 0) repair();
  double p_mis = 0;
  for (qca::SetIndex set = 0; set < model_.sets(); ++set)
    p_mis += read_as_best_[set] * rho_(set, set).real();
  // The lost runs have −ln(trace) intruders on average, and a false positive hides one.
  if (has(Effect::detection) && p_mis > 0)
    p_mis *= std::pow(rho_.trace().real(), -settings_.false_positive);
  curve_.push_back(std::clamp(p_mis, 0.0, 1.0));
}

// The lost probability is taken to lie on single intruders, in proportion to their rates. One with
// several members beside it is removed; of an intruder and its only member, either is. Members also
// see the repair's tones, off resonance, and some are removed by mistake.
void EffectiveModel::Run::repair() {
  const qca::Basis& basis = model_.basis_;
  const double tone_duration = settings_.repair / settings_.pump_rate();
  std::vector<double> mistakes(model_.atoms_.size());
  double duration = 0;
  for (const Stage& stage : schedule_.stages) {
    if (!stage.name.starts_with("repair")) continue;
    duration += stage.duration;
    for (const Pulse& pulse : stage.pulses) {
      mistakes[pulse.atom] +=
          pump_rates(settings_, pulse.detuning, stage.duration).left * stage.duration;
    }
  }
  double lost = 1;
  double all_intrusions = 0;
  Eigen::VectorXd restored = Eigen::VectorXd::Zero(model_.sets());
  Eigen::VectorXd dropped = restored;
  Eigen::VectorXcd kept(model_.sets());
  for (qca::SetIndex set = 0; set < model_.sets(); ++set) {
    const double population = rho_(set, set).real();
    lost -= population;
    for (const Vertex v : model_.blocked_[set]) {
      const double intrusions =
          population * (steady_pump_rate(settings_, offset(set, v)) + 1 / settings_.lifetime);
      all_intrusions += intrusions;
      double tails = offset(set, v);
      for (const Vertex u : model_.members_[set]) {
        if (!model_.atoms_.graph().adjacent(u, v)) continue;
        tails -= settings_.interaction * model_.atoms_.coupling(u, v);
      }
      const auto exchange = model_.exchange(set, v);
      const double rate = (exchange ? 2 : 1) * pump_rates(settings_, tails, tone_duration).left;
      const double mended = -intrusions * std::expm1(-rate * tone_duration);
      restored[set] += mended / 2;
      restored[exchange ? exchange->to : set] += mended / 2;
    }
    double staying = 1;
    for (const Vertex member : model_.members_[set]) {
      const double removed =
          -staying * std::expm1(-mistakes[member] - duration / settings_.lifetime);
      dropped[basis.without(set, member)] += population * removed;
      staying -= removed;
    }
    kept[set] = std::polar(std::sqrt(staying), -angular(energy(set)) * duration);
  }
  rho_ = kept.asDiagonal() * rho_ * kept.conjugate().asDiagonal();
  rho_.diagonal() += dropped + (all_intrusions > 0 ? lost / all_intrusions : 0) * restored;
  rho_ *= std::exp(-2 * flip_faults(model_.atoms_, settings_));
}

}  // namespace misca::rydberg
