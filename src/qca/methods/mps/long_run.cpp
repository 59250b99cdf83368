#include "qca/methods/mps/long_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "linalg/tensor/solver.hpp"

namespace misca::qca::mps {
namespace {

double angle_of(const Pulse& pulse) {
  return std::max(fastest_rate(pulse.driver) * pulse.time, 1e-6);
}

/// An error of T adds up over the sites, and over the cycles that the state remembers.
double operator_cutoff(const Sites& sites, const Pulse& pulse, const Horizon& horizon) {
  const double cycles = std::min<double>(horizon.last + 1, settling_cycles(sites, pulse));
  return std::clamp(1e-5 / (sites.size() * cycles), 1e-13, 1e-7);
}

/// The mean weight of a word, if each counts as e^(log_fugacity · weight).
double mean_weight_of(const Language& sets, const Sites& sites, double log_fugacity) {
  std::vector<double> shares{1}, weights{0};
  for (std::size_t site = 0; site < sets.size(); ++site) {
    std::vector<double> next_shares(sets.sectors[site + 1]), next_weights(sets.sectors[site + 1]);
    double total = 0;
    for (const tensor::Arc& arc : sets.arcs[site]) {
      const double own = arc.letter * sites.weights[site], factor = std::exp(log_fugacity * own);
      next_shares[arc.right] += factor * shares[arc.left];
      next_weights[arc.right] += factor * (weights[arc.left] + own * shares[arc.left]);
      total += factor * shares[arc.left];
    }
    tensor::scale(shares = std::move(next_shares), 1 / total);
    tensor::scale(weights = std::move(next_weights), 1 / total);
  }
  return weights[0];
}

}  // namespace

double settling_cycles(const Sites& sites, const Pulse& pulse) {
  // A defect diffuses at the rate θ², and a pair of them is made at θ⁴.
  double rate = 1;
  for (const std::optional<Vertex>& v : sites.vertices) {
    if (v) rate = std::min(rate, std::pow(pulse.angle(*v), 2));
  }
  return std::min(1e9, 20 * std::pow(sites.size(), 2) / rate + 100 / (rate * rate));
}

LongRun::LongRun(const Problem& problem, const Protocol& protocol, const Sites& sites,
                 const Reader& reader, const Horizon& horizon, Keeper& keeper)
    : problem_(problem),
      protocol_(protocol),
      sites_(sites),
      reader_(reader),
      horizon_(horizon),
      keeper_(keeper),
      pulse_(pulse_of(problem, protocol.driver, protocol.theta)),
      cycle_(sites, reader.sets(), pulse_, protocol.measure,
             operator_cutoff(sites, pulse_, horizon), keeper.watch()),
      identity_(identity_on(reader.language())) {}

Train LongRun::first_relaxation(const Resolution& resolution) const {
  const Reader start(problem_, sites_, reader_.sets(),
                     reachable_sets(sites_, sectors_of_populations), Holds::populations);
  // Populations are cheap, and may decide a very small P_MIS.
  const Resolution fine{{resolution.truncation.cutoff / 3, resolution.truncation.bond},
                        resolution.step / 2};
  const Stage stage = Stage::dissipative(sites_, start, Holds::populations, protocol_, fine, true);
  Train state = start.initial();
  for (std::size_t step = 0; step < stage.times().size(); ++step) {
    stage.take_step(state, step);
    keeper_.watch()(state.bytes());
  }
  const Train embed = on_every_site(as_diagonal, reader_.language(), start.sets());
  state = completed(product(embed, state, {fine.truncation.cutoff / 30, fine.truncation.bond}),
                    reader_.language());
  state.log_scale -= dot(reader_.trace(), state).log_scale;
  return state;
}

std::vector<double> LongRun::known_cycles() const {
  const Progress& progress = keeper_.progress;
  std::vector<double> cycles;
  for (const Reading& reading :
       std::span(progress.pass.readings).last(progress.states.size() - 1)) {
    cycles.push_back(reading.at);
  }
  return cycles;
}

double LongRun::next_cycle(double step) const {
  const std::vector<double> known = known_cycles();
  const double now = known.back(), angle = angle_of(pulse_);
  if (horizon_.last <= most_cycles_unskipped || protocol_.shrinking != 0) return now + 1;
  // Populations move at the rate θ², but a phase turns at the rate θ.
  const double first_change = 0.5 / (protocol_.driver.is_real() ? angle * angle : angle);
  // The first steps are of a low order, and the formula is stable only if steps grow slowly.
  const double allowed = now == 0 ? step * step * first_change
                                  : std::max(1.25 * (now - known[known.size() - 2]),
                                             now - known[known.size() - 2] + 1);
  const double length = std::max(1.0, std::floor(std::min(allowed, step * (now + first_change))));
  const double left = horizon_.last - now;
  return now + (left > 3 * length ? length : std::ceil(left / std::ceil(left / length)));
}

/// The sweeps minimise a sum of squares, which by itself would neglect the many unlikely sets. So
/// they work on ρ(a, b)/(q(a)·q(b))^¼, where q is a hard-core gas of the state's mean weight. Then
/// the squares are about the probabilities, and T is about symmetric, as under detailed balance.
double LongRun::log_fugacity(double mean_weight) const {
  double low = 0, high = std::log(2 + 2 / std::pow(std::max(protocol_.theta, 1e-3), 2));
  high = std::min(high, 100 / std::ranges::max(sites_.weights));
  for (int k = 0; k < 12; ++k) {
    const double middle = (low + high) / 2;
    (mean_weight_of(reader_.sets(), sites_, middle) > mean_weight ? high : low) = middle;
  }
  return low;
}

void LongRun::skip_to(double cycle, tensor::Truncation truncation) {
  const std::vector<Train>& states = keeper_.progress.states;
  const Means& means = keeper_.progress.pass.readings.back().means;
  const double tilt = log_fugacity(means[1] * problem_.relative_weight(0) / problem_.weight(0)) / 4;
  const auto filling = [&](std::size_t site, tensor::Index arc) {
    return sites_.weights[site] * std::popcount(reader_.language().arcs[site][arc].letter);
  };
  const auto tilted = [&](Train state, double exponent) {
    weigh(state, [&](std::size_t site, const tensor::Block& block) {
      return std::exp(exponent * filling(site, block.out));
    });
    orthogonalise(state, tensor::Side::right);
    return state;
  };
  Train op = cycle_.whole();
  weigh(op, [&](std::size_t site, const tensor::Block& block) {
    return std::exp(tilt * (filling(site, block.in) - filling(site, block.out)));
  });

  // Only the second order is stable for the fast phases of a driver that is not real.
  std::vector<double> nodes = known_cycles();
  const std::size_t order = std::min<std::size_t>(nodes.size(), protocol_.driver.is_real() ? 4 : 2);
  nodes.erase(nodes.begin(), nodes.end() - order);
  nodes.push_back(cycle);
  const std::vector<double> weights = lagrange_weights(nodes, cycle + 1);
  const Train trace = tilted(reader_.trace(), tilt);
  tensor::ShiftedSystem system{op, identity_, weights.back(), {}, {}, trace, weights.back() - 1};
  for (std::size_t j = 0; j < order; ++j) {
    system.weights.push_back(-weights[j]);
    system.sources.push_back(tilted(states[states.size() - order + j], -tilt));
  }
  Train x = system.sources.back(), probe = states[0];
  const tensor::SolverReport report = solve(system, truncation, x, probe);
  keeper_.progress.states[0] = std::move(probe);
  // Most of a residual is in the modes that relax at the rate θ².
  const double rate = system.gap + std::min(1.0, std::pow(angle_of(pulse_), 2));
  record(tilted(std::move(x), tilt), cycle, report.bond, report.residual / rate);
}

void LongRun::record(Train state, double cycle, int bond, double residual) {
  Progress& progress = keeper_.progress;
  progress.pass.readings.push_back(reader_.read(state, cycle));
  progress.pass.readings.back().residual = residual;
  progress.states.push_back(std::move(state));
  horizon_.check(progress.pass, [&](double at) {
    if (at == cycle) return progress.states.back();
    const std::vector<double> weights = lagrange_weights(known_cycles(), at);
    Train between = progress.states.back();
    between.log_scale += std::log(weights.back());
    for (std::size_t j = 0; j + 1 < weights.size(); ++j) {
      between = sum(std::move(between), weights[j], progress.states[j + 1]);
    }
    return between;
  });
  if (progress.states.size() > 5) progress.states.erase(progress.states.begin() + 1);
  const double share = horizon_.last <= most_cycles_unskipped
                           ? cycle / std::max<double>(horizon_.last, 1)
                           : std::log1p(cycle) / std::log1p(horizon_.last);
  keeper_.note_step(progress.states.back(), bond, share, fmt::format("cycle {:.0f}", cycle));
}

void LongRun::follow(const Resolution& resolution) {
  Progress& progress = keeper_.progress;
  if (progress.states.empty()) {
    Train state = first_relaxation(resolution);
    progress.states = {first_probe(reader_.language(), reader_.sets().width() <= 4 ? 2 : 1)};
    const int bond = state.largest_bond();
    record(std::move(state), 0, bond, 0);
  }
  while (!horizon_.ends(progress.pass)) {
    // The formula of second order needs shorter steps.
    const double cycle =
        next_cycle(resolution.step * (protocol_.driver.is_real() ? 1 : 3 * resolution.step));
    if (cycle > progress.pass.readings.back().at + 1) {
      skip_to(cycle, resolution.truncation);
      continue;
    }
    const Pulse pulse = pulse_of(problem_, protocol_.driver, protocol_.theta_at(cycle));
    cycle_.set_pulse(pulse);
    tensor::Truncation truncation = for_drive(resolution, pulse).truncation;
    truncation.cutoff /= 5;  // Unlike a solve, a product cannot make up for what was cut before.
    auto [state, bond] = cycle_.apply(progress.states.back(), truncation);
    record(std::move(state), cycle, bond, 0);
  }
}

}  // namespace misca::qca::mps
