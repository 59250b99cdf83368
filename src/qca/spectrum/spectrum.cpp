#include "qca/spectrum/spectrum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/likeliest.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/spectrum/modes.hpp"
#include "qca/spectrum/undriven.hpp"

namespace misca::qca::spectrum {
namespace {

constexpr double largest_state_error = 1e-6;

SpareMatrices solver_matrices(const Subject& subject, const Request& request) {
  return
      [of_liouvillian = subject.omega.has_value(), wanted = request.eigenvalues](double elements) {
        return 16 + std::max(gmres_restart(elements),
                             krylov_size(of_liouvillian, elements, 2 * wanted + 2));
      };
}

/// A cycle that takes about the work of one step of the subject's channel.
Protocol like_one_step(const Subject& subject) {
  Protocol protocol = subject.protocol;
  if (subject.omega) {
    protocol.t = 2;
    protocol.theta = 2 * *subject.omega;
  }
  return protocol;
}

void describe_steady_state(Spectrum& spectrum, const Configurations& space, const Layout& layout,
                           std::span<const double> state, double error, const Request& request) {
  const std::vector<double> populations = layout.diagonal(state);
  spectrum.p_mis = std::clamp(space.observe(populations)[0], 0.0, 1.0);
  spectrum.p_mis_error = error;
  // Rounded, so that equal probabilities keep their order on any number of ranks.
  std::vector<double> rounded = populations;
  for (double& population : rounded) population = std::round(1e9 * population);
  for (const std::uint32_t k : likeliest_first(rounded, 10)) {
    if (populations[k] <= 1e-9 + error) continue;
    spectrum.likeliest.bits.push_back(space.basis().bits(space.set(k)));
    spectrum.likeliest.probability.push_back(populations[k]);
  }
  if (request.save_state) space.deliver(layout, state, request.save_state);
}

Spectrum analyse_undriven(const Problem& problem, const Subject& subject, const Request& request,
                          const hpc::Context& context) {
  // The start has no coherences and gains none, so dephasing does not touch it.
  const Protocol endless{.initial = subject.protocol.initial, .space = subject.protocol.space};
  liouvillian::require_room(problem.graph(), endless, 0, 0, context,
                            "Its populations alone would take far less.");
  liouvillian::Stages stages(problem, endless, context);
  Spectrum spectrum = undriven_spectrum(stages.space(), subject, request.eigenvalues, context);
  std::vector<double> state = stages.initial();
  stages.run(0, state);
  stages.release();
  describe_steady_state(spectrum, stages.space(), stages.layout(), state, 1e-12, request);
  return spectrum;
}

/// Sets the gap, or throws Unconverged. Returns the least distance of a mode from being steady.
double set_gap(Spectrum& spectrum, const Channel& channel, const std::vector<Eigenvalue>& modes) {
  double distance = 1;
  for (const Eigenvalue& mode : modes) {
    distance = std::min(distance, std::abs(mode.value - (channel.generator ? 0.0 : 1.0)));
    if (distance < undamped_below) throw Unconverged("a mode decays too slowly to tell if it does");
    const double decay = decay_of(channel, mode.value);
    if (decay < undamped_below) {
      spectrum.remark = fmt::format(
          "some modes oscillate and decay by less than {}: the gap leaves them out, and the steady "
          "state is a mean over time",
          undamped_below);
      continue;
    }
    if (!gives_gap(channel, mode)) {
      throw Unconverged(fmt::format(
          "the gap is near {:.3g}, but its eigenvalue is uncertain by {:.1g}", decay, mode.error));
    }
    spectrum.gap = decay;
    spectrum.gap_error = mode.error;
    return std::min(distance, decay);
  }
  spectrum.remark = "no mode decays, so there is no gap, and the steady state is a mean over time";
  return distance;
}

/// Fills in what it can before it throws Unconverged.
void analyse_driven(Spectrum& spectrum, const Problem& problem, const Subject& subject,
                    const Request& request, const hpc::Context& context) {
  Channel channel = make_channel(problem, subject, solver_matrices(subject, request), context);
  spectrum.optimum = channel.space.basis().optimum();
  std::string_view task = "steady states";
  int steps = 0;
  channel.change = [&, change = channel.change](auto x, auto y) {
    context.progress(NAN, fmt::format("{}, step {}", task, ++steps));
    change(x, y);
  };
  std::vector<double> state = std::move(channel.start);
  const double residual = settle(channel, state, "start");
  const SteadySpace steady(channel, state, context);
  confirm_steady_count(problem, subject, steady.dimension(), solver_matrices(subject, request),
                       context);

  task = "eigenvalues";
  std::vector<Eigenvalue> modes =
      slowest_modes(channel, steady, std::max<std::size_t>(request.eigenvalues, 2) - 1, context);
  if (!first_decaying(channel, modes) && acts_on_maximal_sets(problem.graph(), subject))
    modes.emplace_back();
  spectrum.eigenvalues = {
      {channel.generator ? 0.0 : 1.0, residual / linalg::norm(channel.layout, state)}};
  spectrum.eigenvalues.insert(spectrum.eigenvalues.end(), modes.begin(), modes.end());
  spectrum.eigenvalues.resize(std::min(spectrum.eigenvalues.size(), request.eigenvalues));
  if (modes.empty() || std::abs(modes[0].value - spectrum.eigenvalues[0].value) > undamped_below) {
    spectrum.steady_dim = steady.dimension();
  }
  const double slowest = set_gap(spectrum, channel, modes);

  const double error = (residual + 1e-14) / -std::expm1(-slowest * channel.time);
  if (!(error <= largest_state_error)) {
    throw Unconverged(
        fmt::format("with so small a gap the steady state is uncertain by {:.1g}", error));
  }
  describe_steady_state(spectrum, channel.space, channel.layout, state, error, request);
}

}  // namespace

void check(const Graph& graph, const Subject& subject) {
  const Protocol& protocol = subject.protocol;
  if (protocol.shrinking != 0) {
    throw InputError(
        "a shrinking theta makes every cycle a different map, so there is no spectrum");
  }
  liouvillian::check_stages(graph, like_one_step(subject));
}

hpc::Cost cost(const Graph& graph, const Subject& subject, const Request& request) {
  constexpr double steps = 1000;
  const SetCounts space = liouvillian::count_space(graph, subject.protocol);
  if (acts_on_maximal_sets(graph, subject) && !is_undriven(subject)) {
    const double elements = space.maximal * space.maximal;
    return {steps * (1e-5 + 1e-10 * space.sets * elements),
            CycleMap::bytes(graph, space, subject.protocol.driver, {}) +
                sizeof(double) * elements * solver_matrices(subject, request)(elements),
            std::max(1.0, space.maximal / 16), true};
  }
  const Protocol protocol = like_one_step(subject);
  const bool undriven = is_undriven(subject);
  const double spare = undriven ? 0 : solver_matrices(subject, request)(space.sets * space.sets);
  return {(undriven ? 4 : steps) * liouvillian::seconds_per_cycle(graph, space, protocol),
          liouvillian::bytes_to_evolve(graph, space, protocol, spare, 1),
          std::max(1.0, space.sets / 64), true};
}

Spectrum analyse(const Problem& problem, const Subject& subject, const Request& request,
                 const hpc::Context& context) {
  check(problem.graph(), subject);
  if (is_undriven(subject)) return analyse_undriven(problem, subject, request, context);
  Spectrum spectrum;
  try {
    analyse_driven(spectrum, problem, subject, request, context);
  } catch (const Unconverged& failure) {
    spectrum.doubt = failure.what();
  }
  return spectrum;
}

}  // namespace misca::qca::spectrum
