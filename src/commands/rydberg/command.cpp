#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "commands/optimum.hpp"
#include "commands/registry.hpp"
#include "commands/rydberg/advice.hpp"
#include "commands/rydberg/columns.hpp"
#include "commands/rydberg/files.hpp"
#include "commands/rydberg/options.hpp"
#include "commands/rydberg/series.hpp"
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

/// Flags the row and returns nothing if the atoms cannot be placed.
std::optional<rydberg::Layout> place_atoms(const sweep::Job& job, store::Row& row) {
  using rydberg::LayoutSource;
  const LayoutSource source = job.parameters.is("layout", "given")    ? LayoutSource::given
                              : job.parameters.is("layout", "search") ? LayoutSource::search
                                                                      : LayoutSource::automatic;
  rydberg::Layout layout = rydberg::lay_out(job.instance, source, job.seed, job.context);
  row.set("layout", std::string(layout.searched ? "search" : "given"));
  if (layout.verdict == rydberg::Layout::Verdict::realised) {
    if (!layout.remark.empty()) row.note(layout.remark + ".");
    return layout;
  }
  const bool proven = layout.verdict == rydberg::Layout::Verdict::impossible;
  row.flag(proven ? store::Status::impossible : store::Status::unproven,
           "There is no schedule, as " + layout.remark + ".");
  return std::nullopt;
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
  }
  context.on_progress = [&](double fraction, std::string_view note) {
    job.context.progress((finished + fraction) / simulations,
                         note.empty() ? (sampled ? "trajectories" : "master equation") : note);
  };
  const auto simulate = [&](const rydberg::Settings& s) -> hpc::Estimate {
    const rydberg::Schedule schedule = rydberg::compile_schedule(atoms, s);
    context.progress(0);
    if (!sampled) return {rydberg::solve_master_equation(atoms, s, schedule, context), NAN};
    return rydberg::sample_trajectories(atoms, s, schedule, job.parameters.count("trajectories"),
                                        base::hash_of(job.seed, s.cycles, s.repair), context);
  };
  const hpc::Estimate played = simulate(settings);
  row.set("p_mis_atoms", played.value);
  row.set("p_mis_atoms_err", played.error);
  if (settings.repair == 0) return;
  settings.repair = 0;
  finished = 1;
  const hpc::Estimate unrepaired = simulate(settings);
  row.set("repair_gain", played.value - unrepaired.value);
  row.set("repair_gain_err", std::hypot(played.error, unrepaired.error));
}

void run_rydberg(const sweep::Job& job, store::Row& row) {
  if (job.graph().size() > rydberg::max_atoms) {
    throw TooLarge(fmt::format("a register holds up to {} atoms, not {}. Try a part of the graph.",
                               rydberg::max_atoms, job.graph().size()));
  }
  find_optimum(job, row);
  const std::optional<rydberg::Layout> layout = place_atoms(job, row);
  if (!layout) return;
  const rydberg::Register atoms(job.problem, layout->positions, job.parameters.is("tails", "all"));
  const rydberg::Device device = device_of(job.parameters);
  rydberg::FixedSettings fixed = fixed_settings_of(job.parameters);
  if (layout->micrometres && !fixed.spacing && !fixed.interaction) {
    fixed.spacing = atoms.geometry().closest;
  }

  const rydberg::Tuned tuned = rydberg::choose_settings(atoms, fixed, device, job.context);
  const rydberg::Settings& settings = tuned.settings;
  const rydberg::Schedule schedule = rydberg::compile_schedule(atoms, settings);
  store_settings(atoms, settings, schedule, row);
  if (!store_experiment(atoms, settings, schedule, row)) {
    row.note(
        fmt::format("The table of the direct encoding is left out: an atom needs over {} tones.",
                    rydberg::max_resonances));
  }
  note_broken_limits(atoms, settings, schedule, device, row);

  rydberg::Forecast forecast =
      rydberg::make_forecast(atoms, settings, schedule, device.max_duration, job.context);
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
  if (job.parameters.flag("verify"))
    verify_on_atoms(job, atoms, settings, fixed.leaves_open(device), row);
}

hpc::Cost plan_rydberg(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const rydberg::FixedSettings fixed = fixed_settings_of(parameters);
  if (fixed.theta >= 1 && graph.problem().weighted()) {
    throw InputError(
        "--weights that differ need a --theta under 1, or auto: otherwise a heavy atom would not "
        "turn less than a light one.");
  }
  const double cycles = fixed.cycles.value_or(10);
  device_of(parameters);
  if (!parameters.is("method", "auto") && !parameters.flag("verify")) {
    throw InputError("--method says how to verify, and so needs --verify.");
  }
  if (graph.n == 0) throw InputError("A graph without vertices has no atoms to drive.");
  const double n = std::min(graph.n, rydberg::max_atoms);
  hpc::Cost estimate{.seconds = std::min(0.02 * std::exp2(n), 3.0) + 1e-5 * n * n,
                     .bytes = 2e7 + 40 * n * n,
                     .uses_petsc = true};
  if (!parameters.flag("verify") || n > rydberg::max_trajectory_atoms) return estimate;
  if (verifies_by_trajectories(parameters, graph.n)) {
    const double trajectories = parameters.count("trajectories");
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
  return {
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
}

const Registration rydberg_registration(rydberg_command);

}  // namespace
}  // namespace misca::commands
