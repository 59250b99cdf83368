#include "rydberg/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "misca/errors.hpp"

namespace misca::rydberg {
namespace {

/// The blockade forbids one π pulse on all atoms, so they go to r in batches, each tuned to the
/// shift from the batches before it. Atoms share a batch only while they shift each other by under
/// Ω/100, which costs each about 10⁻⁵.
std::vector<Stage> preparation_stages(const Register& atoms, const Settings& settings) {
  const double rabi = settings.preparation_amplitude();
  const double allowed = 0.01 * rabi / settings.interaction;
  std::vector<std::size_t> batch_of(atoms.size());
  std::vector<double> crowding(atoms.size());
  std::size_t batches = 0;
  for (Vertex v = 0; v < atoms.size(); ++v) {
    std::vector<double> load(batches + 1);
    for (Vertex u = 0; u < v; ++u) {
      const bool fits = crowding[u] + atoms.coupling(v, u) <= allowed;
      load[batch_of[u]] += fits ? atoms.coupling(v, u) : 2 * allowed;
    }
    batch_of[v] = std::ranges::find_if(load, [&](double x) { return x <= allowed; }) - load.begin();
    batches = std::max(batches, batch_of[v] + 1);
    crowding[v] = load[batch_of[v]];
    for (Vertex u = 0; u < v; ++u) {
      if (batch_of[u] == batch_of[v]) crowding[u] += atoms.coupling(v, u);
    }
  }

  std::vector<Stage> stages;
  for (std::size_t batch = 1; batch <= batches; ++batch) {
    stages.push_back(
        {fmt::format("prepare {}", batch), Transition::ground_rydberg, 0.5 / rabi, {}});
  }
  for (Vertex v = 0; v < atoms.size(); ++v) {
    const auto earlier = [&](Vertex u) { return batch_of[u] < batch_of[v]; };
    double shift = crowding[v] / 2;
    for (Vertex u = 0; u < atoms.size(); ++u) shift += earlier(u) ? atoms.coupling(v, u) : 0;
    const int tone = std::ranges::count_if(atoms.graph().neighbours(v), earlier);
    stages[batch_of[v]].pulses.push_back({v, tone, settings.interaction * shift, rabi});
  }
  return stages;
}

/// Each atom is resonant when all the others are in r, so Δᵢ = Σⱼ Vᵢⱼ and k is its degree. A
/// `shift` allows for members elsewhere.
std::vector<Pulse> pulses_on_free_atoms(const Register& atoms, const Settings& settings,
                                        double amplitude, double shift) {
  std::vector<Pulse> pulses(atoms.size());
  for (Vertex v = 0; v < atoms.size(); ++v) {
    pulses[v] = {v, static_cast<int>(atoms.graph().degree(v)),
                 settings.interaction * (atoms.total_coupling(v) - shift * atoms.likely_tails(v)),
                 amplitude};
  }
  return pulses;
}

/// Atom i turns by θ^w̃ᵢ through an amplitude of its own. Pulses of different lengths would not do:
/// the turns of neighbours do not commute, so they must run side by side from start to end.
Stage drive_stage(const Register& atoms, const Settings& settings) {
  const double least = atoms.least_relative_weight();
  Stage drive{"drive", Transition::ground_rydberg,
              2 * std::pow(settings.theta, least) / angular(settings.rabi),
              pulses_on_free_atoms(atoms, settings, settings.rabi, settings.drive_shift)};
  for (Pulse& pulse : drive.pulses) {
    pulse.amplitude *=
        std::pow(settings.theta, atoms.problem().relative_weight(pulse.atom) - least);
  }
  return drive;
}

/// A flip to the direct encoding, the tones φᵏ for k ≥ 1 one after another, and a flip back. The
/// highest k goes first: a decay only lowers k for others, so one pass leaves an independent set,
/// and an atom that intruded between several others is the one to go.
std::vector<Stage> repair_stages(const Register& atoms, const Settings& settings) {
  const auto resonances = resonances_of(atoms);
  if (!resonances) {
    throw TooLarge(fmt::format(
        "the repair needs over {} tones on one atom; use fewer edge lengths, or no repair",
        max_resonances));
  }
  const double duration = settings.repair / settings.pump_rate();
  std::map<std::pair<int, int>, std::vector<Pulse>> by_tone;
  Stage flip{"flip", Transition::ground_rydberg, 0.5 / settings.flip_rabi, {}};
  Stage flip_back{"flip back", flip.transition, flip.duration, {}};
  for (Vertex v = 0; v < atoms.size(); ++v) {
    std::map<int, int> variants;
    double turns = 0;
    for (const auto& [tone, shift] : (*resonances)[v]) {
      if (tone == 0) continue;
      by_tone[{-tone, ++variants[tone]}].push_back(
          {v, tone, settings.interaction * shift, settings.phi});
      turns += settings.interaction * shift * duration;
    }
    // A flip sits midway between the extreme shifts. In the frame of the tones r gains a phase,
    // and the phase of the second flip takes it back.
    const double midway = settings.interaction * atoms.total_coupling(v) / 2;
    flip.pulses.push_back({v, -1, midway, settings.flip_rabi});
    flip_back.pulses.push_back(
        {v, -1, midway, settings.flip_rabi, angular(std::remainder(turns, 1)) / 2});
  }
  std::vector<Stage> stages{flip};
  for (auto& [key, pulses] : by_tone) {
    stages.push_back({fmt::format("repair {}.{}", -key.first, key.second),
                      Transition::intermediate_rydberg, duration, std::move(pulses)});
  }
  stages.push_back(flip_back);
  return stages;
}

}  // namespace

std::vector<std::size_t> Schedule::sequence() const {
  std::vector<std::size_t> played = opening;
  for (std::uint64_t r = 0; r < cycles; ++r)
    played.insert(played.end(), cycle.begin(), cycle.end());
  played.push_back(stages.size() - 1);
  return played;
}

double Schedule::duration_of(const std::vector<std::size_t>& part) const {
  double total = 0;
  for (const std::size_t stage : part) total += stages[stage].duration;
  return total;
}

std::uint64_t Schedule::uses_of(std::size_t stage) const {
  if (stage + 1 == stages.size()) return 1;
  return std::ranges::count(opening, stage) + cycles * std::ranges::count(cycle, stage);
}

Schedule compile_schedule(const Register& atoms, const Settings& settings) {
  Schedule schedule{.stages = preparation_stages(atoms, settings), .cycles = settings.cycles};
  std::vector<Stage>& stages = schedule.stages;
  schedule.preparations = stages.size();
  for (int tone = 0; tone < settings.relax_tones; ++tone) {
    stages.push_back(
        {settings.relax_tones == 1 ? "relax" : fmt::format("relax {}", tone + 1),
         Transition::intermediate_rydberg, settings.tone_duration(),
         pulses_on_free_atoms(atoms, settings, settings.phi, settings.shift_of_tone(tone))});
  }
  if (settings.repair > 0) {
    for (Stage& stage : repair_stages(atoms, settings)) stages.push_back(std::move(stage));
  }
  schedule.opening.resize(stages.size());
  std::iota(schedule.opening.begin(), schedule.opening.end(), 0);

  schedule.cycle = {stages.size()};
  schedule.cycle.insert(schedule.cycle.end(), schedule.opening.begin() + schedule.preparations,
                        schedule.opening.end());
  stages.push_back(drive_stage(atoms, settings));
  stages.push_back({.name = "readout"});
  return schedule;
}

}  // namespace misca::rydberg
