#include "qca/rivals/anneal.hpp"

#include <fmt/format.h>

#include <cmath>

#include "hpc/checkpoint.hpp"
#include "misca/errors.hpp"
#include "qca/rivals/taylor_stepper.hpp"
#include "qca/saving_on_stop.hpp"
#include "qca/statistics_sums.hpp"

namespace misca::qca::rivals {
namespace {

/// How far the sweep of one component has come.
struct SweptComponent {
  double share = 0;  ///< Of the time.
  double error = 0;  ///< Of the state.
  std::vector<Score> curve;
  Statistics statistics;  ///< At the end.

  auto fields() { return std::tie(share, error, curve, statistics); }
};

/// Steps end at each corner and at each point of the curve. `tolerance` is for the state.
SweptComponent sweep_component(const Component& component, std::size_t index,
                               const AnnealRequest& request, double tolerance,
                               const Readout& readout) {
  const Hamiltonian& hamiltonian = component.hamiltonian;
  const hpc::Context& context = hamiltonian.context();
  const Sweep& sweep = request.sweep;
  TaylorStepper stepper(hamiltonian);
  const double widest = std::max(std::abs(sweep.delta_start), std::abs(sweep.delta_end));
  const double rough_steps = 1 + sweep.t * stepper.norm_bound({1, widest}) / 12;
  const double longest = TaylorStepper::longest_step(tolerance / rough_steps);

  State psi = hamiltonian.vacuum();
  SweptComponent swept{.curve = {component.score(psi)}};
  const auto reals = [&] {
    return std::span(reinterpret_cast<double*>(psi.data()), 2 * psi.size());
  };
  const std::uint64_t offset = 2 * hamiltonian.range().begin;
  hpc::Checkpoint checkpoint(context, fmt::format("sweep-{}", index));
  checkpoint.restore(swept, {reals(), offset});
  const auto save = [&] { checkpoint.offer(swept, {reals(), offset}); };

  const auto take_step = [&] {
    const int piece = sweep.piece_after(swept.share);
    const double point = static_cast<double>(swept.curve.size()) / request.points;
    const double goal = std::min(point, sweep.corners()[piece + 1]);
    const Controls from = sweep.controls(piece, swept.share);
    const double norm =
        std::max(stepper.norm_bound(from), stepper.norm_bound(sweep.controls(piece, goal)));
    const double steps = std::ceil((goal - swept.share) * sweep.t * norm / longest);
    const double end = steps > 1 ? swept.share + (goal - swept.share) / steps : goal;
    const double length = end - swept.share;
    swept.error += stepper.advance(psi, length * sweep.t, from, sweep.controls(piece, end),
                                   length * tolerance / 2);
    swept.share = end;
    if (end == point) swept.curve.push_back(component.score(psi));
  };
  while (swept.share < 1) {
    saving_on_stop(take_step, save);
    context.progress(swept.share, "sweep");
    save();
  }
  swept.statistics = component.statistics(psi, readout);
  return swept;
}

double states_to_anneal(const AnnealRequest& request) {
  return request.gap ? gap_states : TaylorStepper::states;
}

}  // namespace

Annealed anneal(const Problem& problem, const AnnealRequest& request, const hpc::Context& context) {
  const System system(problem, states_to_anneal(request), context);
  Annealed annealed{system.optimum, std::vector<Score>(request.points + 1)};
  std::pair<std::vector<SweptComponent>, std::vector<GapPoint>> done;
  hpc::Checkpoint checkpoint(context, "anneal");
  checkpoint.restore(done);
  const auto save = [&] { checkpoint.offer(done); };

  ProductStatistics product(std::string(problem.size(), '0'), request.readout);
  for (std::size_t i = 0; i < system.components.size(); ++i) {
    const Component& component = system.components[i];
    const std::size_t copies = component.copies.size();
    // An error ε of the state moves a probability by 2ε at most.
    const double tolerance = request.tolerance / (2.0 * copies * system.components.size());
    const auto run = [&] {
      done.first.push_back(
          sweep_component(component, i, request, tolerance, product.next_readout(copies)));
    };
    if (i == done.first.size()) saving_on_stop(run, save);
    save();
    const SweptComponent& swept = done.first[i];
    for (std::size_t k = 0; k <= request.points; ++k)
      annealed.curve[k].join(swept.curve[k], copies);
    annealed.error += copies * swept.error * (2 + swept.error);
    product.multiply(swept.statistics, component.copies);
  }
  annealed.statistics = std::move(product).finish();
  if (!request.gap || system.components.empty()) return annealed;

  const auto gap_at = [&](double delta) {
    const auto known = std::ranges::find(done.second, delta, &GapPoint::delta);
    if (known != done.second.end()) return *known;
    context.progress(NAN, fmt::format("gap at delta = {:.4g}", delta));
    saving_on_stop([&] { done.second.push_back(gap_of(system, delta)); }, save);
    save();
    return done.second.back();
  };
  try {
    annealed.gaps = scan_gap(gap_at, request.sweep.delta_start, request.sweep.delta_end);
  } catch (const Unconverged&) {
    annealed.gap_converged = false;
  }
  return annealed;
}

hpc::Cost anneal_cost(const Problem& problem, const AnnealRequest& request) {
  const Sweep& sweep = request.sweep;
  const double deltas = std::abs(sweep.delta_start) + std::abs(sweep.delta_end);
  hpc::Cost cost = system_cost(problem, states_to_anneal(request), sweep.t * (1.5 + deltas / 3),
                               15.0 * request.points + (request.gap ? 3e4 : 0));
  cost.uses_petsc = request.gap;
  return cost;
}

}  // namespace misca::qca::rivals
