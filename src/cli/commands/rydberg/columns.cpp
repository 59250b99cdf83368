#include "cli/commands/rydberg/columns.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace misca::cli {
namespace {

void note_worth_of_cycles(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                          store::Row& row) {
  if (!forecast.curve.empty() && forecast.curve[0] > 0.999 && settings.cycles == 0) return;
  if (forecast.cycles_worth == 0) {
    row.note(
        "On this hardware the protocol cannot beat its own first relaxation" +
        (forecast.curve.empty()
             ? fmt::format(": a cycle is expected to add {:.2g} faults.", forecast.faults_per_cycle)
             : fmt::format(" (P_MIS {:.4g}): run no cycles.", forecast.curve[0])));
  } else if (forecast.curve.empty()) {
    row.note(
        fmt::format("At most {} cycles are worth running, as each is expected to add {:.2g} "
                    "faults. Whether any "
                    "beats the first relaxation is not known for a graph this large.",
                    forecast.cycles_worth, forecast.faults_per_cycle));
  } else if (settings.cycles > forecast.cycles_worth &&
             forecast.curve[settings.cycles] < forecast.curve[forecast.cycles_worth]) {
    row.note(fmt::format("Only {} cycles are worth running: they give P_MIS {:.4g}.",
                         forecast.cycles_worth, forecast.curve[forecast.cycles_worth]));
  }
}

}  // namespace

std::vector<store::Column> rydberg_columns() {
  using enum store::Kind;
  return {
      {"gap", real, "The shortest distance of non-neighbours over the longest edge.", "", false},
      {"c6", real, "C6/h of the level.", "MHz um^6", false},
      {"tones", count, "The distinct tones k of a relaxation or a drive; an atom takes one."},
      {"detunings", count, "Their distinct frequencies, to 1 kHz.", "", false},
      {"duration_us", real, "From the preparation to the readout.", "us"},
      {"limits_broken", count, "How many limits the note names as broken.", "", false},
      {"forecast", text, "Its method: model (two-level atoms) or faults (an upper estimate).", "",
       false},
      {"error_estimate", real, "The forecast distance of P_MIS from the ideal protocol's."},
      {"error_tails", real, "P_MIS lost to couplings between non-neighbours.", "", false},
      {"error_pumping", real, "P_MIS lost to pumping beside an occupied neighbour.", "", false},
      {"error_intermediate", real, "P_MIS lost to population in e.", "", false},
      {"error_leakage", real, "P_MIS lost to the drive's leakage through the blockade.", "", false},
      {"error_lifetime", real, "P_MIS lost to the decay of r.", "", false},
      {"error_repair", real, "P_MIS lost to the repair: negative if it helps.", "", false},
      {"faults", real, "The expected number of atoms that go wrong in a run.", "", false},
      {"cycles_worth", count, "The cycles at the forecast peak, or a bound if there is no curve."},
      {"p_mis_ideal", real, "P_MIS of the ideal protocol at the same theta, t and cycles."},
      {"p_mis_forecast", real, "The forecast P_MIS of the atoms."},
      {"p_mis_atoms", real, "P_MIS of the schedule, simulated on three-level atoms."},
      {"p_mis_atoms_err", real, "Its standard error, from trajectories."},
      {"repair_gain", real, "p_mis_atoms less that of the same schedule without the repair."},
      {"repair_gain_err", real, "Its standard error, from trajectories."}};
}

void store_settings(const rydberg::Register& atoms, const rydberg::Settings& settings,
                    const rydberg::Schedule& schedule, store::Row& row) {
  row.set("level", settings.level);
  row.set("c6", rydberg::c6_of(settings.level));
  row.set("spacing", atoms.size() > 1 ? settings.longest_edge() * atoms.closest() : NAN);
  row.set("interaction", atoms.graph().edge_count() > 0 ? settings.interaction : NAN);
  row.set("gamma", settings.gamma);
  row.set("phi", settings.phi);
  row.set("rabi", settings.rabi);
  row.set("lifetime", settings.lifetime);
  row.set("theta", settings.theta);
  row.set("t", settings.t);
  row.set("cycles", settings.cycles);
  row.set("flip_rabi", settings.repair > 0 ? settings.flip_rabi : NAN);
  if (std::isfinite(atoms.geometry().gap)) row.set("gap", atoms.geometry().gap);

  std::set<int> tones;
  std::set<double> detunings;
  for (const rydberg::Pulse& pulse : schedule.stages[schedule.preparations].pulses) {
    tones.insert(pulse.tone);
    detunings.insert(std::round(pulse.detuning * 1e3));
  }
  row.set("tones", tones.size());
  row.set("detunings", detunings.size());
  row.set("duration_us", schedule.duration());
}

void store_forecast(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                    store::Row& row) {
  using rydberg::Effect;
  row.set("forecast", std::string(forecast.modelled ? "model" : "faults"));
  row.set("error_estimate", std::abs(forecast.budget.total()));
  row.set("error_tails", forecast.budget[Effect::tails]);
  row.set("error_pumping", forecast.budget[Effect::pumping]);
  row.set("error_intermediate", forecast.budget[Effect::intermediate]);
  row.set("error_leakage", forecast.budget[Effect::leakage]);
  row.set("error_lifetime", forecast.budget[Effect::lifetime]);
  row.set("faults", forecast.faults);
  row.set("cycles_worth", forecast.cycles_worth);
  row.set("p_mis_ideal", forecast.p_mis_ideal);
  row.set("p_mis_forecast", forecast.p_mis);
  row.set_series("forecast/p_mis", forecast.curve);
  if (settings.repair > 0 && forecast.modelled) {
    row.set("error_repair", forecast.budget[Effect::repair]);
  } else if (settings.repair > 0) {
    row.note("For a graph this large the forecast leaves out the repair.");
  }
  note_worth_of_cycles(forecast, settings, row);
}

}  // namespace misca::cli
