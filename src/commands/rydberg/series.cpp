#include "commands/rydberg/series.hpp"

#include <cmath>
#include <map>
#include <string>

namespace misca::commands {
namespace {

/// Collects series value by value.
struct SeriesLists {
  std::map<std::string, std::vector<double>> reals;
  std::map<std::string, std::vector<std::int64_t>> integers;
  std::map<std::string, std::vector<std::string>> texts;

  void store_in(store::Row& row) {
    for (auto& [name, values] : reals) row.set_series(name, std::move(values));
    for (auto& [name, values] : integers) row.set_series(name, std::move(values));
    for (auto& [name, values] : texts) row.set_series(name, std::move(values));
  }
};

const char* transition_name(rydberg::Transition transition) {
  if (transition == rydberg::Transition::none) return "none";
  return transition == rydberg::Transition::ground_rydberg ? "g-r" : "e-r";
}

void list_schedule(const rydberg::Schedule& schedule, SeriesLists& lists) {
  std::vector<std::int64_t> numbers;
  for (std::size_t i = 0; i < schedule.stages.size(); ++i) {
    numbers.push_back(std::ssize(lists.texts["stages/name"]));
    if (schedule.uses_of(i) == 0) continue;
    const rydberg::Stage& stage = schedule.stages[i];
    lists.texts["stages/name"].push_back(stage.name);
    lists.texts["stages/transition"].emplace_back(transition_name(stage.transition));
    lists.reals["stages/duration_us"].push_back(stage.duration);
    for (const rydberg::Pulse& pulse : stage.pulses) {
      lists.integers["pulses/stage"].push_back(numbers.back());
      lists.integers["pulses/atom"].push_back(pulse.atom);
      lists.integers["pulses/tone"].push_back(pulse.tone);
      lists.reals["pulses/detuning_mhz"].push_back(pulse.detuning);
      lists.reals["pulses/amplitude_mhz"].push_back(pulse.amplitude);
      lists.reals["pulses/phase_rad"].push_back(pulse.phase);
    }
  }
  double start = 0;
  for (const std::size_t stage : schedule.sequence()) {
    lists.integers["sequence/stage"].push_back(numbers[stage]);
    lists.reals["sequence/start_us"].push_back(start);
    start += schedule.stages[stage].duration;
  }
}

}  // namespace

std::vector<store::Series> rydberg_series() {
  using enum store::Element;
  return {
      {"atoms/position_um", real, "x, y and z of each atom.", "um", 3},
      {"stages/name", text, "Each stage once, with the readout last."},
      {"stages/transition", text, "The transition that the stage drives: g-r, e-r or none."},
      {"stages/duration_us", real, "The length of the stage's rectangular pulses.", "us"},
      {"pulses/stage", integer, "The stage of the pulse, as an index into stages."},
      {"pulses/atom", integer, "The atom of the pulse, which is its vertex."},
      {"pulses/tone", integer, "k, the neighbours in r that the pulse is for; -1 for any."},
      {"pulses/detuning_mhz", real, "Above a lone atom's resonance, without 2 pi.", "MHz"},
      {"pulses/amplitude_mhz", real, "The Rabi frequency, without 2 pi.", "MHz"},
      {"pulses/phase_rad", real, "The phase against the atom's own oscillator.", "rad"},
      {"sequence/stage", integer, "The stages as they are played, as indices into stages."},
      {"sequence/start_us", real, "When each starts.", "us"},
      {"direct_encoding/atom", integer, "The atom of a tone in the paper's table, where 1 is r."},
      {"direct_encoding/tone", integer, "k, the number of its neighbours in r."},
      {"direct_encoding/detuning_mhz", real, "kV, or the sum of V over those neighbours.", "MHz"},
      {"direct_encoding/theta_mhz", real, "The amplitude on g-r that gives the drive.", "MHz"},
      {"direct_encoding/phi_mhz", real, "The amplitude on e-r that gives the decays.", "MHz"},
      {"forecast/p_mis", real, "The forecast P_MIS after 0, 1, 2, ... cycles."},
      {"forecast/p_mis_ideal", real, "That of the ideal protocol."}};
}

bool store_experiment(const rydberg::Register& atoms, const rydberg::Settings& settings,
                      const rydberg::Schedule& schedule, store::Row& row) {
  SeriesLists lists;
  for (const graph::Position& place : atoms.positions_at(settings.longest_edge())) {
    // To a femtometre, so that 4 is not written as 3.9999999999999996.
    for (const double x : place)
      lists.reals["atoms/position_um"].push_back(std::round(x * 1e9) / 1e9);
  }
  list_schedule(schedule, lists);
  const auto resonances = rydberg::resonances_of(atoms);
  for (Vertex v = 0; resonances && v < atoms.size(); ++v) {
    for (const auto& [tone, shift] : (*resonances)[v]) {
      lists.integers["direct_encoding/atom"].push_back(v);
      lists.integers["direct_encoding/tone"].push_back(tone);
      lists.reals["direct_encoding/detuning_mhz"].push_back(shift * settings.interaction);
      lists.reals["direct_encoding/theta_mhz"].push_back(
          tone == 0 ? schedule.drive().pulses[v].amplitude : 0);
      lists.reals["direct_encoding/phi_mhz"].push_back(tone == 0 ? 0 : settings.phi);
    }
  }
  lists.store_in(row);
  return resonances.has_value();
}

}  // namespace misca::commands
