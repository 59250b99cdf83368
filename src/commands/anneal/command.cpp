#include <fmt/format.h>

#include <algorithm>

#include "commands/anneal/program.hpp"
#include "commands/lists.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "commands/wave_function.hpp"
#include "misca/errors.hpp"
#include "qca/rivals/anneal.hpp"

namespace misca::commands {
namespace {

qca::rivals::AnnealRequest anneal_request(const sweep::Parameters& parameters) {
  return {sweep_of(parameters), parameters.real("tolerance"), parameters.count("points"),
          parameters.flag("gap")};
}

hpc::Cost plan_anneal(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  check_program(graph, parameters);
  return qca::rivals::anneal_cost(graph.problem(), anneal_request(parameters));
}

void store_controls(const qca::rivals::AnnealRequest& request, store::Row& row) {
  const qca::rivals::Sweep& sweep = request.sweep;
  std::vector<double> times, omegas, deltas;
  for (std::uint64_t k = 0; k <= request.points; ++k) {
    const double share = static_cast<double>(k) / request.points;
    const qca::rivals::Controls controls = sweep.controls(sweep.piece_after(share), share);
    times.push_back(share * sweep.t);
    omegas.push_back(controls.omega);
    deltas.push_back(controls.delta);
  }
  row.set_series("curve/time", std::move(times));
  row.set_series("curve/omega", std::move(omegas));
  row.set_series("curve/delta", std::move(deltas));
}

void store_gaps(const std::vector<qca::rivals::GapPoint>& points, store::Row& row) {
  row.set_series("gap/delta", mapped(points, &qca::rivals::GapPoint::delta));
  row.set_series("gap/gap", mapped(points, &qca::rivals::GapPoint::gap));
  const qca::rivals::GapPoint least = std::ranges::min(points, {}, &qca::rivals::GapPoint::gap);
  row.set("min_gap", least.gap);
  row.set("min_gap_delta", least.delta);
  if (least.gap < 10 * qca::rivals::gap_accuracy)
    row.note(fmt::format("min_gap is known only to within {}.", qca::rivals::gap_accuracy));
}

void run_anneal(const sweep::Job& job, store::Row& row) {
  const bool has_program = store_program(job, row);
  qca::rivals::AnnealRequest request = anneal_request(job.parameters);
  request.readout = readout_of(job);
  qca::rivals::Annealed annealed;
  try {
    annealed = qca::rivals::anneal(job.problem, request, job.context);
  } catch (const TooLarge& refusal) {
    if (!has_program) throw;
    throw TooLarge(fmt::format("{} The program for the atoms is not affected.", refusal.what()));
  }
  store_wave_function(job, annealed.optimum, "curve", annealed.curve,
                      std::move(annealed.statistics), row);
  row.set("p_mis_err", annealed.error);
  store_controls(request, row);
  if (!annealed.gaps.empty()) store_gaps(annealed.gaps, row);
  if (!annealed.gap_converged) {
    throw Unconverged(
        "SLEPc did not find the two lowest levels, so there is no min_gap. Try --petsc \"-eps_ncv "
        "40\".");
  }
}

std::vector<sweep::Option> anneal_options() {
  const qca::rivals::AnnealRequest usual;
  constexpr sweep::Bounds detuning{-1e4, 1e4};
  return {{.name = "t",
           .help = "The duration of the sweep.",
           .fallback = fmt::to_string(usual.sweep.t),
           .bounds = {0, 1e7},
           .unit = "1/Omega"},
          {.name = "delta-start",
           .help = "The detuning while the drive rises.",
           .fallback = fmt::to_string(usual.sweep.delta_start),
           .bounds = detuning,
           .unit = "Omega"},
          {.name = "delta-end",
           .help = "The detuning while the drive falls.",
           .fallback = fmt::to_string(usual.sweep.delta_end),
           .bounds = detuning,
           .unit = "Omega"},
          {.name = "ramp",
           .help = "The share of the time in which the drive rises, and that in which it falls.",
           .fallback = fmt::to_string(usual.sweep.ramp),
           .bounds = {0, 0.5},
           .in_table = false},
          {.name = "gap",
           .type = sweep::Type::flag,
           .help = "Find the gap between the two lowest levels along the sweep, and its minimum.",
           .in_table = false},
          {.name = "tolerance",
           .help = "The error that the integration may leave in any probability.",
           .fallback = fmt::to_string(usual.tolerance),
           .bounds = {1e-12, 1e-3},
           .in_table = false},
          {.name = "points",
           .type = sweep::Type::count,
           .help = "The curve in time has so many equal intervals.",
           .fallback = fmt::to_string(usual.points),
           .bounds = {1, 1e5},
           .in_table = false}};
}

sweep::Command anneal_command() {
  using store::Element;
  using store::Kind;
  sweep::Command command{
      .name = "anneal",
      .summary = "Run the adiabatic sweep, a rival of the automata, and write it for Rydberg atoms",
      .description =
          "From the empty set, evolves the wave function on the independent sets under Omega H - "
          "Delta C. H is the PXP drive, and C the size of the set, or its weight over the mean "
          "weight of a vertex. Omega rises from 0 to 1, Delta moves, and Omega falls, each "
          "linearly. A laboratory's Rabi frequency is 2 Omega.",
      .examples = {"misca anneal --graph chain:9 --t 5,10,20 --gap",
                   "misca anneal --family kings --n 20 --instances 5 --shots 1000",
                   "misca anneal --graph kings:3x4 --write-braket braket.json --write-pulser "
                   "pulser.json"},
      .options = anneal_options(),
      .columns = score_columns(),
      .series = {{"curve/time", Element::real, "The times of the curves.", "1/Omega"},
                 {"curve/omega", Element::real, "The drive then.", "Omega"},
                 {"curve/delta", Element::real, "The detuning then.", "Omega"},
                 {"gap/delta", Element::real, "With --gap, rising detunings.", "Omega"},
                 {"gap/gap", Element::real, "The gap at each, under the full drive.", "Omega"}},
      .plan = plan_anneal,
      .run = run_anneal};
  append(command.columns,
         {{"p_mis_err", Kind::real, "A bound on the error of p_mis, and of any other probability.",
           "", false},
          {"min_gap", Kind::real,
           "The least difference of the two lowest levels under the full drive, to within 1e-7.",
           "Omega"},
          {"min_gap_delta", Kind::real, "The detuning at which it occurs.", "Omega"}});
  append(command.series, score_series("curve"));
  add_statistics(command);
  add_program(command);
  return command;
}

const Registration anneal_registration(anneal_command);

}  // namespace
}  // namespace misca::commands
