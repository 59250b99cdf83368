#include "qca/spectrum/channel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "linalg/petsc_solvers.hpp"
#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/operators/equation.hpp"

namespace misca::qca::spectrum {
namespace {

constexpr std::string_view spectrum_advice = "Use more ranks, or a smaller graph.";
constexpr double rough_tolerance = 1e-4;

double require_room_for(const Graph& graph, const Protocol& protocol, const SpareMatrices& spare,
                        const hpc::Context& context) {
  const double order = liouvillian::count_space(graph, protocol).sets;
  const double bytes =
      liouvillian::require_room(graph, protocol, spare(order * order), 0, context, spectrum_advice);
  liouvillian::require_petsc_indices(order);
  return bytes;
}

Channel exact_cycle_channel(const Problem& problem, const Protocol& protocol,
                            const SpareMatrices& spare, const hpc::Context& context) {
  const auto map = std::make_shared<CycleMap>(problem, protocol, context);
  liouvillian::require_petsc_indices(map->order());
  const Layout layout(context.team, map->order());
  const double elements = map->dimension();
  const double bytes =
      map->bytes() + sizeof(double) * (2 * elements + spare(elements) * layout.size());
  context.require_memory(bytes, fmt::format("the spectrum on {} maximal sets", map->order()),
                         spectrum_advice);

  std::vector<double> start(layout.size());
  for (std::size_t row = layout.rows().begin; row < layout.rows().end; ++row) {
    start[layout.index(row, row)] = map->start_populations()[row];
  }
  const auto change = [map, layout, &context, measure = protocol.measure](auto x, auto y) {
    context.poll();
    std::vector<double> whole(map->dimension());
    map->change(layout.gather(x), whole);
    for (std::size_t k = 0; k < y.size(); ++k) {
      const bool is_population = (layout.offset() + k) % (layout.dimension() + 1) == 0;
      y[k] = measure && !is_population ? -x[k] : whole[layout.offset() + k];
    }
  };
  return {Configurations({map, &map->basis()}),
          layout,
          std::move(start),
          change,
          {},
          1,
          bytes,
          &context};
}

Channel cycle_channel(const Problem& problem, const Protocol& protocol, const SpareMatrices& spare,
                      const hpc::Context& context) {
  const double bytes = require_room_for(problem.graph(), protocol, spare, context);
  const auto stages = std::make_shared<liouvillian::Stages>(problem, protocol, context,
                                                            liouvillian::Stages::Domain::all);
  std::vector<double> start = stages->initial();
  stages->run(0, start);
  const auto change = [stages](auto x, auto y) { stages->change(x, y); };
  return {stages->space(), stages->layout(), std::move(start), change, {}, 1, bytes, &context};
}

// The solvers need the eigenvectors and the order of the slowest modes, and a polynomial that is
// only near e^{𝓛τ} has both for half of the products. Under a real drive a mode that decays slowly
// also turns slowly, so the polynomial is the nearer the slower it is. Under another it need not.
bool suits_rough_series(const Configurations& space, const Protocol& protocol) {
  return space.size() > 50 && protocol.driver.is_real() && !linalg::petsc_option("-mfn_type");
}

Channel liouvillian_channel(const Problem& problem, const Subject& subject,
                            const SpareMatrices& spare, const hpc::Context& context,
                            bool few_modes) {
  const Protocol& protocol = subject.protocol;
  const double omega = subject.omega.value_or(0);
  const double bytes = require_room_for(problem.graph(), protocol, spare, context);
  Configurations space(problem, space_of(problem.graph(), protocol));
  const Layout layout(context.team, space.size());
  const auto propagator = std::make_shared<liouvillian::Propagator>(
      layout, simultaneous_equation(space, protocol, omega), context.threads);
  const auto workspace = std::make_shared<liouvillian::Workspace>();
  // Under a weak drive a long τ clears away the fast modes, and costs only √τ. It is no
  // round number, lest an undamped mode turn by just 2π and look steady.
  const bool is_rough = few_modes && suits_rough_series(space, protocol);
  const double shortest = !fits_long_krylov_space(std::pow(space.size(), 2)) ? 2
                          : is_rough                                         ? 1.5
                                                                             : 0.5;
  const double time = 1.0137 * std::min(std::clamp(shortest / std::abs(omega), shortest, 30.0),
                                        4 / protocol.noise.decay);
  std::vector<double> start = layout.projector(space.row_of(protocol.initial));
  const auto poll = [&context] { context.poll(); };
  std::optional<liouvillian::Propagator::Polynomial> rough;
  if (is_rough) {
    std::vector<double> sample = linalg::random_matrix(layout, 0);
    linalg::add_multiple(space.size(), start, sample);
    rough = propagator->polynomial_for(time, rough_tolerance, sample, *workspace, poll);
  }
  const auto change = [propagator, workspace, time, rough, poll](auto x, auto y) {
    std::ranges::copy(x, y.begin());
    double remains = time;
    rough ? propagator->apply(*rough, y, *workspace, poll)
          : propagator->advance(y, remains, *workspace, poll);
    linalg::add_multiple(-1, x, y);
  };
  const auto generator = [propagator](auto x, auto y) { propagator->generator().apply(x, y); };
  Channel channel{std::move(space), layout, std::move(start), change, generator, time, bytes,
                  &context};
  if (rough) channel.floor = 100 * rough_tolerance;
  return channel;
}

}  // namespace

bool acts_on_maximal_sets(const Graph& graph, const Subject& subject) {
  return !subject.omega && std::isinf(subject.protocol.t) &&
         space_of(graph, subject.protocol) == Space::independent;
}

Channel make_channel(const Problem& problem, const Subject& subject, const SpareMatrices& spare,
                     const hpc::Context& context, bool few_modes) {
  const Protocol& protocol = subject.protocol;
  if (subject.omega) return liouvillian_channel(problem, subject, spare, context, few_modes);
  if (acts_on_maximal_sets(problem.graph(), subject))
    return exact_cycle_channel(problem, protocol, spare, context);
  return cycle_channel(problem, protocol, spare, context);
}

}  // namespace misca::qca::spectrum
