#include "rydberg/verify/master_equation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "hpc/checkpoint.hpp"
#include "misca/errors.hpp"
#include "qca/statistics_sums.hpp"
#include "rydberg/verify/block_propagator.hpp"
#include "rydberg/verify/sparse_propagator.hpp"

namespace misca::rydberg {
namespace {

/// The states that a stage can populate, increasing. They are few during the preparation.
std::vector<AtomState> reachable_states(const ThreeLevelAtoms& atoms, const Stage& stage,
                                        const ConstMatrixRef& rho) {
  std::set<AtomState> reached;
  std::vector<AtomState> pending;
  for (AtomState state = 0; state < atoms.states(); ++state) {
    if (rho(state, state) != 0.0) pending.push_back(state);
  }
  while (!pending.empty()) {
    const AtomState state = pending.back();
    pending.pop_back();
    if (!reached.insert(state).second) continue;
    for (const auto& coupling : atoms.couplings(stage, state)) pending.push_back(coupling.first);
    for (Vertex v = 0; v < atoms.size(); ++v)
      pending.push_back(atoms.with_level(state, v, Level::g));
  }
  return {reached.begin(), reached.end()};
}

/// The propagator of one stage, built when it is first played.
struct StagePropagator {
  bool by_blocks = false;
  std::optional<BlockPropagator> blocks;
  std::optional<SparsePropagator> sparse;

  void apply(const ThreeLevelAtoms& atoms, const Stage& stage, const MatrixRef& rho,
             const hpc::Context& context) {
    if (by_blocks) {
      if (!blocks) blocks.emplace(atoms, stage, context);
      blocks->apply(rho);
    } else if (stage.duration > 0) {
      std::vector<AtomState> states = reachable_states(atoms, stage, rho);
      if (!sparse || sparse->states() != states) {
        sparse.emplace(atoms, stage, std::move(states), context);
      }
      sparse->apply(rho);
    }
  }
};

/// Gives each stage the cheaper propagator, and refuses what would not fit or not end.
std::vector<StagePropagator> choose_propagators(const ThreeLevelAtoms& atoms,
                                                const Schedule& schedule,
                                                const hpc::Context& context) {
  const std::vector<AtomState> all = atoms.all_states();
  const double elements = std::pow(atoms.states(), 2);
  std::vector<StagePropagator> propagators(schedule.stages.size());
  double bytes = 0;
  double sparse_radians = 0;
  for (std::size_t i = 0; i < propagators.size(); ++i) {
    const Stage& stage = schedule.stages[i];
    const double width =
        atoms.energy_spread(stage, all) + 2 * atoms.size() * atoms.decay_rate(Level::e);
    const double radians = schedule.uses_of(i) * stage.duration * width;
    propagators[i].by_blocks = stage.transition == Transition::intermediate_rydberg &&
                               radians > 4 * std::pow(4, atoms.size());
    bytes += propagators[i].by_blocks ? BlockPropagator::bytes(atoms.size()) : 500 * elements;
    sparse_radians += propagators[i].by_blocks ? 0 : radians;
  }
  constexpr std::string_view advice = "Try trajectories.";
  context.require_memory(bytes, "the master equation", advice);
  if (sparse_radians * (elements + 200) > 1e12) {
    throw TooLarge(fmt::format(
        "the master equation would follow {:.2g} radians of phase, which takes hours. {}",
        sparse_radians, advice));
  }
  return propagators;
}

}  // namespace

AtomsRead solve_master_equation(const Register& atoms, const Settings& settings,
                                const Schedule& schedule, const hpc::Context& context,
                                const qca::Readout& readout) {
  if (atoms.size() > max_master_equation_atoms) {
    throw TooLarge(
        fmt::format("the master equation takes up to {} atoms, not {}. Try trajectories.",
                    max_master_equation_atoms, atoms.size()));
  }
  const ThreeLevelAtoms levels(atoms, settings);
  std::vector<StagePropagator> propagators = choose_propagators(levels, schedule, context);
  const std::vector<std::size_t> sequence = schedule.sequence();

  std::tuple<std::uint64_t, std::vector<Complex>> state(0, levels.states() * levels.states());
  auto& [played, elements] = state;
  elements[0] = 1;
  hpc::Checkpoint checkpoint(context, fmt::format("atoms-{}", schedule.stages.size()));
  checkpoint.restore(state);
  auto rho = Matrix::Map(elements.data(), levels.states(), levels.states());
  while (played < sequence.size()) {
    const std::size_t stage = sequence[played];
    try {
      propagators[stage].apply(levels, schedule.stages[stage], rho, context);
      ++played;
    } catch (const hpc::Interrupted&) {
      checkpoint.offer(state);  // A stage changes ρ only at its end.
      throw;
    }
    context.progress(1.0 * played / sequence.size());
    checkpoint.offer(state);
  }

  const double trace = rho.trace().real();
  if (!(std::abs(trace - 1) < 1e-6)) {
    throw Unconverged(fmt::format(
        "the master equation is too stiff for double precision: its trace is off by {:.2g}",
        trace - 1));
  }
  std::vector<double> populations;
  for (const Complex& element : rho.diagonal())
    populations.push_back(std::max(element.real(), 0.0));
  const Detector detector(atoms, settings);
  const std::vector<double> readings = detector.readings(populations);
  qca::PopulationSums sums(atoms.size(), readout);
  for (std::size_t i = 0; i < readings.size(); ++i) sums.add(detector.members_of(i), readings[i]);
  AtomsRead read{{std::min(detector.p_mis(populations), 1.0)}, sums.finish()};
  read.statistics.purity = rho.squaredNorm();
  read.statistics.diagonal_purity = rho.diagonal().squaredNorm();
  return read;
}

}  // namespace misca::rydberg
