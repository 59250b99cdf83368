#include "qca/methods/mps/stages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace misca::qca::mps {

Stage::Stage(const Sites& sites, const Reader& reader, const Terms& terms,
             tensor::Truncation truncation)
    : tdvp_(operator_of(terms, reader.language()), reader.language()),
      // What is cut from TDVP is lost in each of many steps.
      truncation_{truncation.cutoff / 30, truncation.bond},
      // The sectors of a bond tell a site whether its neighbour on the left is occupied.
      has_long_terms_(sites.longest_edge() > 1 || !sites.vertices[0] ||
                      std::ranges::count(sites.initial, true) > 1) {}

Stage Stage::dissipative(const Sites& sites, const Reader& reader, Holds holds,
                         const Protocol& protocol, const Resolution& resolution, bool first) {
  const Noise& noise = protocol.noise;
  Stage stage(sites, reader, dissipation_terms(sites, holds) + noise_terms(sites, noise, holds),
              resolution.truncation);
  // The slowest population decays at the rate 1, and the slowest coherence at 1/2.
  const double settled = (first ? 1 : 2) * std::log(100 * sites.size() / stage.truncation_.cutoff);
  const double end = noise.any() ? protocol.t : std::min(protocol.t, settled);
  const double unit = 2 * resolution.step / (1 + noise.decay + noise.dephasing / 2);
  for (double time = 0; time < end; stage.times_.push_back(time)) {
    // Longer steps would be unstable, since TDVP also goes back in time.
    double step = unit * std::min(1 + time, 3.0);
    if (first) step = std::min(step, std::max(2 * time, unit / 27));
    const double left = std::ceil((end - time) / step);
    time = left > 1 ? time + (end - time) / left : end;
  }
  return stage;
}

Stage Stage::unitary(const Sites& sites, const Reader& reader, const Pulse& pulse,
                     const Noise& noise, const Resolution& resolution) {
  Stage stage(
      sites, reader,
      on_both_sides(drive_terms(sites, pulse.driver)) + noise_terms(sites, noise, Holds::elements),
      resolution.truncation);
  const double rate = fastest_rate(pulse.driver) + noise.decay + noise.dephasing / 2;
  // Each pass takes twice as many steps as the last, however short the stage.
  const int steps =
      std::ceil(std::max(2 * rate * pulse.time, 1.0) * std::pow(0.25 / resolution.step, 2));
  for (int k = 1; k <= steps && pulse.time > 0; ++k) stage.times_.push_back(pulse.time * k / steps);
  return stage;
}

void Stage::stop_at(double time) {
  const auto next = std::ranges::lower_bound(times_, time);
  if (time > 0 && next != times_.end() && *next != time) times_.insert(next, time);
}

int Stage::take_step(Train& state, std::size_t step) const {
  const double time = times_[step] - (step == 0 ? 0 : times_[step - 1]);
  if (has_long_terms_ || step == 0) tdvp_.enlarge(state, time, truncation_);
  return tdvp_.step(state, time, truncation_);
}

Resolution for_drive(Resolution resolution, const Pulse& pulse) {
  const double angle = fastest_rate(pulse.driver) * pulse.time;
  resolution.truncation.cutoff *= std::clamp(10 * angle * angle, 1e-4, 1.0);
  return resolution;
}

std::optional<double> first_above(const Pass& pass, double target) {
  const auto above =
      std::ranges::find_if(pass.readings, [&](const Reading& r) { return r.p_mis > target; });
  if (above == pass.readings.end()) return {};
  double high = above->at;
  for (double low = above == pass.readings.begin() ? high : above[-1].at; high - low > 1;) {
    const double middle = std::floor((low + high) / 2);
    (pass.reading_at(middle).p_mis > target ? high : low) = middle;
  }
  return high;
}

void Horizon::check(Pass& pass, const std::function<Train(double)>& state_at) const {
  if (pass.answer_at >= 0) return;
  const Reading& now = pass.readings.back();
  if (target && now.p_mis > *target) {
    pass.answer_at = first_above(pass, *target).value_or(now.at);
  } else if (now.at == last) {
    pass.answer_at = now.at;
  }
  if (pass.answer_at >= 0) pass.answer = state_at(pass.answer_at);
}

bool Horizon::ends(const Pass& pass) const {
  if (pass.answer_at < 0) return false;
  const Reading& now = pass.readings.back();
  return now.at == last || now.p_mis > target.value_or(0) + 0.02 ||
         now.at > 1.3 * pass.answer_at + 1;
}

void follow_stages(const Problem& problem, const Protocol& protocol, const Sites& sites,
                   const Reader& reader, const Horizon& horizon, const Resolution& resolution,
                   Keeper& keeper) {
  Progress& progress = keeper.progress;
  const auto pulse = [&](std::uint64_t cycle) {
    return pulse_of(problem, protocol.driver, protocol.theta_at(std::max<std::uint64_t>(cycle, 1)));
  };
  const Resolution fine = for_drive(resolution, pulse(horizon.last));
  const Stage first = Stage::dissipative(sites, reader, Holds::elements, protocol, fine, true);
  const Stage later = Stage::dissipative(sites, reader, Holds::elements, protocol, fine, false);
  const Train measure = on_every_site(measurement, reader.language(), reader.language());
  std::optional<Stage> drive;
  if (progress.states.empty()) progress.states = {reader.initial()};
  Train& state = progress.states[0];

  while (!horizon.ends(progress.pass)) {
    const std::size_t cycle = progress.pass.readings.size();
    if (!drive || protocol.shrinking != 0)
      drive.emplace(Stage::unitary(sites, reader, pulse(cycle), protocol.noise, fine));
    const Stage& relaxation = cycle == 0 ? first : later;
    const std::size_t driven = cycle == 0 ? 0 : drive->times().size();
    const std::size_t steps = driven + relaxation.times().size();
    while (progress.step < steps) {
      const std::size_t step = progress.step++;
      const int bond = step < driven ? drive->take_step(state, step)
                                     : relaxation.take_step(state, step - driven);
      keeper.note_step(state, bond, (cycle + 1.0 * step / steps) / (horizon.last + 1),
                       fmt::format("cycle {}", cycle));
    }
    if (protocol.measure) state = completed(product(measure, state, {}), reader.language());
    progress.step = 0;
    progress.pass.readings.push_back(reader.read(state, cycle));
    horizon.check(progress.pass, [&](double) { return state; });
  }
}

}  // namespace misca::qca::mps
