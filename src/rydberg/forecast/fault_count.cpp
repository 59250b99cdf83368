#include "rydberg/forecast/fault_count.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "hpc/random.hpp"
#include "rydberg/forecast/single_atom.hpp"

namespace misca::rydberg {

Budget Faults::after(std::uint64_t cycles) const {
  Budget sum = opening;
  for (int i = 0; i < effect_count; ++i) sum.terms[i] += cycles * cycle.terms[i];
  return sum;
}

FaultCounter::FaultCounter(const Register& atoms) : atoms_(atoms) {
  hpc::RandomStream random(0, 0);
  std::vector<Vertex> order(atoms.size());
  std::iota(order.begin(), order.end(), 0);
  for (int sample = 0; sample < samples; ++sample) {
    for (Vertex i = atoms.size(); i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
    std::vector<bool> member(atoms.size());
    std::vector<double> offsets(atoms.size());
    for (const Vertex v : order) {
      member[v] =
          std::ranges::none_of(atoms.graph().neighbours(v), [&](Vertex u) { return member[u]; });
      for (Vertex u = 0; u < atoms.size() && member[v]; ++u) offsets[u] += atoms.coupling(v, u);
    }
    for (const Vertex v : order) (member[v] ? members_ : blocked_).emplace_back(v, offsets[v]);
  }
}

Faults FaultCounter::count(const Settings& settings, const Schedule& schedule) const {
  constexpr double share = 1.0 / samples;
  const double tone_time = settings.tone_duration();
  const Stage& drive = schedule.drive();
  const auto miss = [&](Vertex atom, double offset, double shift) {
    return settings.interaction * (offset - shift * atoms_.likely_tails(atom));
  };
  Faults faults;
  for (const auto& [atom, offset] : blocked_) {
    for (int tone = 0; tone < settings.relax_tones; ++tone) {
      const double detuning = miss(atom, offset, settings.shift_of_tone(tone));
      const double steady = steady_pump_rate(settings, detuning);
      const double left = pump_rates(settings, detuning, tone_time).left;
      faults.opening[Effect::pumping] += share * steady * tone_time;
      faults.opening[Effect::intermediate] += share * std::abs(left - steady) * tone_time;
      faults.opening[Effect::lifetime] += share * tone_time / settings.lifetime;
    }
  }
  faults.cycle = faults.opening;
  for (const auto& [atom, offset] : blocked_) {
    faults.cycle[Effect::leakage] +=
        share * drive_leakage(drive, atom, miss(atom, offset, settings.drive_shift));
    faults.cycle[Effect::lifetime] += share * drive.duration / settings.lifetime;
  }
  faults.opening[Effect::lifetime] +=
      preparation_exposure(atoms_.graph(), schedule) / settings.lifetime;

  // A member's fault is to be pumped late, which counts once.
  const double ideal = std::exp(-settings.t);
  double transfer = 0;
  double wanted = 0;
  for (const auto& [atom, offset] : members_) {
    double steady = 1;
    double exact = 1;
    for (int tone = 0; tone < settings.relax_tones; ++tone) {
      const double detuning = miss(atom, offset, settings.shift_of_tone(tone));
      steady *= std::exp(-steady_pump_rate(settings, detuning) * tone_time);
      exact *= std::exp(-timely_pump_rate(settings, detuning, tone_time, tone) * tone_time);
    }
    faults.unsettled += share * ideal;
    faults.opening[Effect::tails] += share * (steady - ideal);
    faults.opening[Effect::intermediate] += share * std::abs(exact - steady);
    transfer += drive_transfer(drive, atom, miss(atom, offset, settings.drive_shift));
    wanted += drive_transfer(drive, atom, 0);
  }
  if (transfer < wanted) faults.drive_efficiency = transfer / wanted;
  return faults;
}

}  // namespace misca::rydberg
