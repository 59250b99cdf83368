#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "commands/optimum.hpp"
#include "commands/protocol_options.hpp"
#include "commands/registry.hpp"
#include "commands/rydberg/advice.hpp"
#include "commands/rydberg/columns.hpp"
#include "commands/rydberg/files.hpp"
#include "commands/rydberg/options.hpp"
#include "commands/rydberg/placement.hpp"
#include "commands/rydberg/series.hpp"
#include "commands/statistics.hpp"
#include "misca/errors.hpp"
#include "rydberg/layout/layout.hpp"
#include "rydberg/verify/master_equation.hpp"
#include "rydberg/verify/trajectories.hpp"

namespace misca::commands {
namespace {

bool verifies_by_trajectories(const sweep::Parameters& parameters, Vertex atoms) {
  return parameters.is("method", "trajectories") ||
         (parameters.is("method", "auto") && atoms > rydberg::max_master_equation_atoms);
}

void verify_on_atoms(const sweep::Job& job, const rydberg::Register& atoms,
                     rydberg::Settings settings, bool tuned, store::Row& row) {
  const bool sampled = verifies_by_trajectories(job.parameters, atoms.size());
  row.set("method", std::string(sampled ? "trajectories" : "master"));
  const int simulations = settings.repair > 0 ? 2 : 1;
  double finished = 0;
  hpc::Context context = job.context;
  // Another version or machine may tune to other settings, and must not go on from these.
  if (tuned && !context.checkpoint_prefix.empty()) {
    context.checkpoint_prefix +=
        fmt::format(".{:x}", base::hash_of(settings.level, settings.interaction, settings.phi,
                                           settings.rabi, settings.theta, settings.t));
    if (settings.relax_shift != 0 || settings.drive_shift != 0)
      context.checkpoint_prefix +=
          fmt::format(".{:x}", base::hash_of(settings.relax_shift, settings.drive_shift));
  }
  context.on_progress = [&](double fraction, std::string_view note) {
    job.context.progress((finished + fraction) / simulations,
                         note.empty() ? (sampled ? "trajectories" : "master equation") : note);
  };
  const auto simulate = [&](const rydberg::Settings& s, const qca::Readout& readout) {
    const rydberg::Schedule schedule = rydberg::compile_schedule(atoms, s);
    context.progress(0);
    if (!sampled) return rydberg::solve_master_equation(atoms, s, schedule, context, readout);
    return rydberg::sample_trajectories(atoms, s, schedule, job.parameters.count("trajectories"),
                                        base::hash_of(job.seed, s.cycles, s.repair), context,
                                        readout);
  };
  auto [played, statistics] = simulate(settings, readout_of(job));
  store_statistics(job.problem, find_optimum(job, row), std::move(statistics), row);
  row.set("p_mis_atoms", played.value);
  row.set("p_mis_atoms_err", played.error);
  if (settings.repair == 0) return;
  settings.repair = 0;
  finished = 1;
  const hpc::Estimate unrepaired = simulate(settings, {}).p_mis;
  row.set("repair_gain", played.value - unrepaired.value);
  row.set("repair_gain_err", std::hypot(played.error, unrepaired.error));
}

void run_rydberg(const sweep::Job& job, store::Row& row) {
  if (job.graph().size() > rydberg::max_atoms) {
    throw TooLarge(fmt::format("a register holds up to {} atoms, not {}. Try a part of the graph.",
                               rydberg::max_atoms, job.graph().size()));
  }
  const std::optional<problem::Optimum> optimum = find_optimum(job, row);
  const rydberg::Device device = device_of(job.parameters);
  const std::optional<PlacedAtoms> placed = place_and_tune(job, device, row);
  if (!placed) return;
  const auto& [atoms, fixed, tuned] = *placed;
  // Misreadings cost every schedule the same share, and so take no part in the tuning.
  rydberg::Settings settings = tuned.settings;
  settings.false_positive = job.parameters.real("false-positive");
  settings.false_negative = job.parameters.real("false-negative");
  const rydberg::Schedule schedule = rydberg::compile_schedule(atoms, settings);
  store_settings(atoms, settings, schedule, row);
  if (!store_experiment(atoms, settings, schedule, row)) {
    row.note(
        fmt::format("The table of the direct encoding is left out: an atom needs over {} tones.",
                    rydberg::max_resonances));
  }
  note_broken_limits(atoms, settings, schedule, device, row);

  rydberg::RoughForecast rough;
  if (!fixed.cycles) rough.ideal_seconds = 4;  // Nobody has asked for that many cycles.
  if (optimum && !job.problem.weighted()) rough.best_size = optimum->size;
  rydberg::Forecast forecast =
      rydberg::make_forecast(atoms, settings, schedule, device.max_duration, job.context, rough);
  if (!fixed.cycles && settings.cycles == 0) forecast.cycles_worth = 0;
  store_forecast(forecast, settings, row);
  if (settings.repair > 0) note_doubts_of_repair(atoms, settings, forecast, row);
  if (forecast.cycles_worth > 0) {
    note_worth_of_cycles(forecast, settings, row);
  } else {
    // Settings that suit so many cycles do not show that no others would do.
    rydberg::FixedSettings open = fixed;
    open.cycles.reset();
    note_futile_cycles(
        forecast, fixed,
        fixed.cycles ? rydberg::choose_settings(atoms, open, device, job.context) : tuned, row);
  }
  note_strong_tails(forecast, settings, atoms, row);
  if (job.parameters.flag("verify"))
    verify_on_atoms(job, atoms, settings, fixed.leaves_open(device), row);
}

hpc::Cost plan_rydberg(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const rydberg::FixedSettings fixed = fixed_settings_of(parameters);
  if (fixed.theta) check_weighted_drive(graph.problem(), "--theta", *fixed.theta);
  const double cycles = fixed.cycles.value_or(10);
  device_of(parameters);
  if (!parameters.is("method", "auto") && !parameters.flag("verify")) {
    throw InputError("--method says how to verify, and so needs --verify.");
  }
  const qca::Readout readout = readout_of(parameters);
  if ((readout.shots > 0 || readout.correlations) && !parameters.flag("verify"))
    throw InputError("--shots and --correlations read the simulated atoms, and so need --verify.");
  if (graph.n == 0) throw InputError("A graph without vertices has no atoms to drive.");
  const double n = std::min(graph.n, rydberg::max_atoms);
  hpc::Cost estimate{.seconds = std::min(0.02 * std::exp2(n), 3.0) + 1e-5 * n * n,
                     .bytes = 2e7 + 40 * n * n,
                     .uses_petsc = true};
  if (!parameters.flag("verify") || n > rydberg::max_trajectory_atoms) return estimate;
  if (verifies_by_trajectories(parameters, graph.n)) {
    const double trajectories = std::max<double>(parameters.count("trajectories"), readout.shots);
    estimate.seconds += trajectories * (cycles + 10) * (1e-5 + 2e-9 * std::pow(5, n));
    estimate.bytes += 250 * std::pow(5, n);
    estimate.ranks = std::max(trajectories / 100, 1.0);
  } else if (n <= rydberg::max_master_equation_atoms) {
    estimate.seconds += 3e-6 * std::pow(9, n) * (cycles + 30);
    estimate.bytes += 10 * std::pow(30, n);
  }
  return estimate;
}

sweep::Command rydberg_command() {
  sweep::Command command{
      .name = "rydberg",
      .summary =
          "Compile the quantum automaton to pulses on Rydberg atoms, and forecast the result",
      .description =
          "Places one Rb-87 atom for each vertex, and gives the pulses of the preparation, the "
          "first relaxation, the cycles and the readout. An atom in g is in the set, and one in r "
          "is not. What is left at auto is chosen for the best forecast within the device's "
          "limits. With --weights a heavier atom gets a lower Rabi frequency. Frequencies are "
          "ordinary ones in MHz: the program applies 2 pi.",
      .examples =
          {"misca rydberg --graph chain:3 --verify --write schedule.json",
           "misca rydberg --graph chain:3 --weights 1,3,1 --verify",
           "misca rydberg --graph kings:16x16 --cycles 2 --write-pulser register.json",
           "misca rydberg --graph chain:3 --interaction 50,200 --gamma 5P --repair 3 --verify"},
      .options = rydberg_options(),
      .columns = rydberg_columns(),
      .series = rydberg_series(),
      .plan = plan_rydberg,
      .run = run_rydberg,
      .check_write = check_rydberg_files,
      .write = write_rydberg_files};
  add_statistics(command);
  return command;
}

const Registration rydberg_registration(rydberg_command);

}  // namespace
}  // namespace misca::commands
