#include "commands/rydberg/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace misca::commands {
namespace {

/// In the order of rydberg::Effect. Each has a column, with `error_` in front.
constexpr std::array<std::string_view, rydberg::effect_count> effect_names{
    "tails", "pumping", "intermediate", "leakage", "lifetime", "repair", "detection"};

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
      {"forecast", text, "Its method: model (two-level atoms) or faults (a rough count).", "",
       false},
      {"error_estimate", real, "The forecast distance of P_MIS from the ideal protocol's."},
      {"error_tails", real, "P_MIS lost to couplings between non-neighbours.", "", false},
      {"error_pumping", real, "P_MIS lost to pumping beside an occupied neighbour.", "", false},
      {"error_intermediate", real, "P_MIS lost to population in e.", "", false},
      {"error_leakage", real, "P_MIS lost to the drive's leakage through the blockade.", "", false},
      {"error_lifetime", real, "P_MIS lost to the decay of r.", "", false},
      {"error_repair", real, "P_MIS lost to the repair: negative if it helps.", "", false},
      {"error_detection", real, "P_MIS lost to atoms that are misread.", "", false},
      {"largest_error", text, "The largest of those terms."},
      {"faults", real, "The expected number of atoms that go wrong in a run, without a repair."},
      {"cycles_worth", count,
       "The cycles at the forecast peak, or without a curve those before a fault."},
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
  row.set("prepare_rabi", settings.preparation_amplitude());
  row.set("lifetime", settings.lifetime);
  row.set("relax_shift", settings.relax_shift);
  row.set("drive_shift", settings.drive_shift);
  row.set("theta", settings.theta);
  row.set("t", settings.t);
  row.set("cycles", settings.cycles);
  row.set("flip_rabi", settings.repair > 0 ? settings.flip_rabi : NAN);
  if (std::isfinite(atoms.geometry().gap)) row.set("gap", atoms.geometry().gap);

  std::set<int> tones;
  std::set<double> detunings;
  const auto count_pulses = [&](const rydberg::Stage& stage) {
    for (const rydberg::Pulse& pulse : stage.pulses) {
      tones.insert(pulse.tone);
      detunings.insert(std::round(pulse.detuning * 1e3));
    }
  };
  for (int tone = 0; tone < settings.relax_tones; ++tone)
    count_pulses(schedule.stages[schedule.preparations + tone]);
  if (settings.cycles > 0) count_pulses(schedule.drive());
  row.set("tones", tones.size());
  row.set("detunings", detunings.size());
  row.set("duration_us", schedule.duration());
}

void store_forecast(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                    store::Row& row) {
  row.set("forecast", std::string(forecast.modelled ? "model" : "faults"));
  row.set("error_estimate", std::abs(forecast.budget.total()));
  const auto& terms = forecast.budget.terms;
  const bool repaired = settings.repair > 0 && forecast.modelled;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (static_cast<rydberg::Effect>(i) == rydberg::Effect::repair && !repaired) continue;
    row.set(fmt::format("error_{}", effect_names[i]), terms[i]);
  }
  if (const auto largest = std::ranges::max_element(terms); *largest > 1e-12) {
    row.set("largest_error", std::string(effect_names[largest - terms.begin()]));
  }
  row.set("faults", forecast.faults);
  row.set("cycles_worth", forecast.cycles_worth);
  row.set("p_mis_ideal", forecast.p_mis_ideal);
  row.set("p_mis_forecast", forecast.p_mis);
  row.set_series("forecast/p_mis", forecast.curve);
  row.set_series("forecast/p_mis_ideal", forecast.ideal_curve);
}

}  // namespace misca::commands
