#include "commands/rydberg/advice.hpp"

#include <fmt/core.h>

#include <cmath>

#include "rydberg/forecast/single_atom.hpp"
#include "rydberg/layout/rules.hpp"
#include "rydberg/limits.hpp"

namespace misca::commands {

void note_broken_limits(const rydberg::Register& atoms, const rydberg::Settings& settings,
                        const rydberg::Schedule& schedule, const rydberg::Device& device,
                        store::Row& row) {
  std::vector<std::string> broken =
      rydberg::broken_rules(atoms.positions_at(settings.longest_edge()), device);
  for (const rydberg::BrokenLimit& limit :
       rydberg::broken_limits(atoms, settings, schedule, device))
    broken.push_back(limit.sentence());
  row.set("limits_broken", broken.size());
  for (const std::string& sentence : broken) row.note(sentence);
  if (settings.phi > settings.gamma) {
    row.note("The forecast assumes phi < Gamma and does not hold here; --verify does.");
  }
  const bool weak = settings.interaction < rydberg::strong_blockade * settings.gamma;
  if (weak && atoms.closest() < 0.6 && row.text("layout") == "given") {
    row.note(fmt::format(
        "The longest edge is {:.3g} times the shortest, which makes its V so weak; --layout search "
        "looks for more even edges.",
        1 / atoms.closest()));
  }
}

void note_doubts_of_repair(const rydberg::Register& atoms, const rydberg::Settings& settings,
                           const rydberg::Forecast& forecast, store::Row& row) {
  if (!forecast.modelled) row.note("For a graph this large the forecast leaves out the repair.");
  if (rydberg::flip_faults(atoms, settings) > 0.01) {
    row.note(fmt::format(
        "The flips are too slow to repair, or for the forecast to hold: flip_rabi is {:.5g} MHz "
        "against shifts of up to {:.5g} MHz.",
        settings.flip_rabi, settings.interaction * atoms.largest_total_coupling()));
  }
}

void note_strong_tails(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                       const rydberg::Register& atoms, store::Row& row) {
  const double lost = forecast.budget[rydberg::Effect::tails];
  if (settings.relax_tones > 1 || atoms.geometry().gap > 1.5 ||
      lost < 0.2 * forecast.p_mis_ideal.value_or(1))
    return;
  row.note("Couplings beyond the neighbours detune the free atoms; --relax-tones 3 follows them.");
}

void note_worth_of_cycles(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                          store::Row& row) {
  const std::uint64_t worth = forecast.cycles_worth;
  if (forecast.curve.empty()) {
    row.note(fmt::format(
        "Each cycle is expected to add {:.3g} faults, so none after cycle {} is worth running. "
        "Whether any beats the first relaxation is not known for a graph this large.",
        forecast.faults_per_cycle, worth));
  } else if (forecast.still_rises) {
    row.note(
        fmt::format("The forecast still rises at cycle {}, where the search for its peak ends; "
                    "--cycles goes further.",
                    worth));
  } else if (settings.cycles > worth && forecast.curve[settings.cycles] < forecast.curve[worth]) {
    row.note(fmt::format("No cycle after cycle {} is worth running: P_MIS peaks there at {:.4g}.",
                         worth, forecast.curve[worth]));
  }
}

void note_futile_cycles(const rydberg::Forecast& forecast, const rydberg::FixedSettings& fixed,
                        const rydberg::Tuned& best, store::Row& row) {
  if (best.settings.cycles > 0) {
    if (fixed.cycles == 0) return;
    row.note(
        fmt::format("At the settings chosen here no cycle is worth running; --cycles auto finds "
                    "others, for {}.",
                    best.settings.cycles));
    return;
  }
  const bool constrained =
      fixed.spacing || fixed.interaction || fixed.phi || fixed.rabi || fixed.theta || fixed.t;
  const std::string verdict =
      fmt::format("On this hardware{} the protocol cannot beat its own first relaxation",
                  constrained ? ", and with the values given," : "");
  if (forecast.curve.empty()) {
    row.note(fmt::format(
        "{}, unless a cycle multiplies the ideal P_MIS by {:.3g}: each is expected to add {:.3g} "
        "faults.",
        verdict, std::exp(std::min(best.faults_per_cycle, 700.0)), best.faults_per_cycle));
  } else if (forecast.curve[0] < 0.999 || fixed.cycles > 0) {
    row.note(fmt::format("{} (P_MIS {:.4g}): run no cycles.", verdict, forecast.curve[0]));
  }
}

}  // namespace misca::commands
