#include "rydberg/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace misca::rydberg {

std::string BrokenLimit::sentence() const {
  if (kind == Kind::local_drive) {
    return fmt::format(
        "A limit is broken: the weights need a Rabi frequency for each atom, from {:.5g} to {:.5g} "
        "MHz, against local_drive = no.",
        value, bound);
  }
  return fmt::format(
      "{}: {} is {:.5g}{} against {} = {:.5g}{}.",
      kind == Kind::regime ? "V >> Gamma > rabi, phi is broken" : "A limit is broken", quantity,
      value, unit, bound_name, bound, unit);
}

void LimitCheck::at_most(const BrokenLimit& limit) {
  if (limit.value > limit.bound * (1 + 1e-9)) broken.push_back(limit);
}

void LimitCheck::at_least(const BrokenLimit& limit) {
  if (limit.value < limit.bound * (1 - 1e-9)) broken.push_back(limit);
}

void LimitCheck::fits_field(Vertex atoms, double spacing, double width, double height,
                            const Device& device) {
  constexpr auto lab = BrokenLimit::Kind::device;
  at_most({lab, "the number of atoms", 1.0 * atoms, "max_atoms", device.max_atoms, ""});
  if (atoms > 1) at_least({lab, "the spacing", spacing, "min_spacing", device.min_spacing, " um"});
  at_most({lab, "the width", width, "field_width", device.field_width, " um"});
  at_most({lab, "the height", height, "field_height", device.field_height, " um"});
}

std::vector<BrokenLimit> broken_limits(const Register& atoms, const Settings& settings,
                                       const Schedule& schedule, const Device& device) {
  double shortest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < schedule.stages.size(); ++i) {
    const Stage& stage = schedule.stages[i];
    if (stage.duration > 0 && schedule.uses_of(i) > 0 && stage.pulses[0].tone >= 0) {
      shortest = std::min(shortest, stage.duration);
    }
  }
  const double unit = settings.longest_edge();
  constexpr auto regime = BrokenLimit::Kind::regime;
  constexpr auto lab = BrokenLimit::Kind::device;
  LimitCheck check;
  check.fits_field(atoms.size(), unit * atoms.closest(), unit * atoms.extent(0),
                   unit * atoms.extent(1), device);
  check.at_most({lab, "rabi", settings.rabi, "max_rabi", device.max_rabi, " MHz"});
  if (settings.preparation_amplitude() != settings.rabi) {
    check.at_most({lab, "prepare_rabi", settings.preparation_amplitude(), "max_rabi",
                   device.max_rabi, " MHz"});
  }
  check.at_most({lab, "phi", settings.phi, "max_phi", device.max_phi, " MHz"});
  check.at_most({lab, "the largest detuning", settings.interaction * atoms.largest_total_coupling(),
                 "max_detuning", device.max_detuning, " MHz"});
  check.at_least({lab, "the shortest pulse", shortest, "min_pulse", device.min_pulse, " us"});
  check.at_most(
      {lab, "the duration", schedule.duration(), "max_duration", device.max_duration, " us"});
  if (settings.repair > 0) {
    check.at_most({BrokenLimit::Kind::flip, "flip_rabi", settings.flip_rabi, "max_rabi",
                   device.max_rabi, " MHz"});
  }
  if (!device.local_drive && atoms.problem().weighted() && schedule.cycles > 0) {
    const double weakest =
        std::ranges::min(schedule.drive().pulses, {}, &Pulse::amplitude).amplitude;
    check.broken.push_back(
        {BrokenLimit::Kind::local_drive, "rabi", weakest, "", settings.rabi, " MHz"});
  }

  if (atoms.graph().edge_count() > 0) {
    check.at_least(
        {regime, "V", settings.interaction, "10 Gamma", strong_blockade * settings.gamma, " MHz"});
  }
  for (const auto& [name, value] : {std::pair("rabi", settings.rabi), {"phi", settings.phi}}) {
    if (value >= settings.gamma) {
      check.broken.push_back({regime, name, value, "Gamma", settings.gamma, " MHz"});
    }
  }
  return check.broken;
}

}  // namespace misca::rydberg
