#include "rydberg/sweep_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rydberg/layout/rules.hpp"
#include "rydberg/limits.hpp"

namespace misca::rydberg {
namespace {

/// A duration that is chosen is a multiple of this, in ns. Then sixths fall on a clock of 4 ns.
constexpr double duration_grain = 24;

double heaviest_share(const problem::Problem& problem) {
  double heaviest = 0;
  for (Vertex v = 0; v < problem.size(); ++v)
    heaviest = std::max(heaviest, problem.relative_weight(v));
  return heaviest;
}

/// The highest Rabi frequency that breaks no limit on the waveforms, if any does. It stays under
/// `ceiling` as far as the duration allows.
double fastest_rabi(const qca::rivals::Sweep& sweep, double heaviest, const Device& device,
                    double ceiling = INFINITY) {
  const double widest = heaviest * std::max(std::abs(sweep.delta_start), std::abs(sweep.delta_end));
  const double span = heaviest * std::abs(sweep.delta_end - sweep.delta_start);
  const double turns = sweep.t / std::numbers::pi;  // rabi × duration
  double duration = turns * std::max(1 / device.max_rabi, widest / 2 / device.max_detuning);
  // `change` is that of a piece's waveform, over rabi. The piece may be rounded down by 1 ns.
  const auto allow_for = [&](double share, double change, double slew) {
    if (share == 0) return;
    const double shortest = std::max(device.min_pulse, std::sqrt(change * turns * share / slew));
    duration = std::max(duration, (shortest + 1e-3) / share);
  };
  allow_for(sweep.ramp, 1, device.max_rabi_slew);
  allow_for(1 - 2 * sweep.ramp, span / 2, device.max_detuning_slew);
  const double longest = device.max_duration - 1e-3 * duration_grain;
  duration =
      std::min(std::max(duration, turns / ceiling), std::max(longest, turns / device.max_rabi));
  return turns / (1e-3 * duration_grain * std::ceil(1e3 * duration / duration_grain));
}

std::array<SweepProgram::Corner, 4> corners_at(const qca::rivals::Sweep& sweep, double rabi) {
  std::array<SweepProgram::Corner, 4> corners;
  std::int64_t time = -1;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    // A jump takes a nanosecond, as no format has a waveform of no length.
    time = std::max<std::int64_t>(
        time + 1, std::llround(1e3 * sweep.corners()[i] * sweep.t / (std::numbers::pi * rabi)));
    const qca::rivals::Controls controls = sweep.corner_controls()[i];
    corners[i] = {time, controls.omega * rabi, controls.delta * rabi / 2};
  }
  return corners;
}

/// V must be above both the drive and the last detuning on an edge, and under them otherwise. So
/// the distance at which it is their geometric mean goes midway between the two kinds of pairs.
double blockading_spacing(const Geometry& geometry, const SweepProgram& program) {
  const double energy =
      std::sqrt(program.rabi() * std::max(program.rabi(), program.corners.back().detuning));
  const double radius = std::pow(c6_of(program.level) / energy, 1.0 / 6);
  return radius / std::sqrt(std::min(geometry.gap, 2.0)) * geometry.closest / geometry.longest_edge;
}

std::vector<Position> scaled_positions(const Layout& layout, const Geometry& geometry,
                                       double spacing, double resolution) {
  std::vector<Position> positions = layout.positions;
  for (Position& place : positions) {
    for (const int axis : {0, 1, 2}) {
      const double exact = spacing / geometry.closest * (place[axis] - geometry.corner[axis]);
      place[axis] = on_grid(exact, resolution);
    }
  }
  return positions;
}

std::vector<Position> place_for_sweep(const Graph& graph, const Layout& layout,
                                      const SweepProgram& program, const Device& device,
                                      std::optional<double> spacing) {
  const Geometry geometry(graph, layout.positions);
  const double grain = device.position_resolution;
  if (spacing) return scaled_positions(layout, geometry, *spacing, grain);
  if (layout.micrometres) return layout.positions;
  // Without edges, the closest pair is to be well outside the blockade.
  const double apart = graph.edge_count() == 0 ? 3 : 1;
  const double ideal = std::max(apart * blockading_spacing(geometry, program), device.min_spacing);
  if (grain == 0) return scaled_positions(layout, geometry, ideal, grain);
  // Off a lattice, rounding can bring two atoms closer than the spacing.
  for (double steps = std::round(ideal / grain);; ++steps) {
    std::vector<Position> positions = scaled_positions(layout, geometry, steps * grain, grain);
    if (graph.size() < 2 || Geometry(graph, positions).closest >= device.min_spacing * (1 - 1e-9))
      return positions;
  }
}

}  // namespace

SweepProgram compile_sweep(const problem::Problem& problem, const Layout& layout,
                           const qca::rivals::Sweep& sweep, const Device& device,
                           std::optional<double> rabi, std::optional<double> spacing) {
  SweepProgram program;
  program.level = static_cast<int>(std::clamp(70.0, device.min_level, device.max_level));
  const double heaviest = heaviest_share(problem);
  program.corners = corners_at(sweep, rabi.value_or(fastest_rabi(sweep, heaviest, device)));
  program.positions = place_for_sweep(problem.graph(), layout, program, device, spacing);
  if (spacing || !layout.micrometres) {  // A larger register would lose the blockade.
    program.positions = fit_to_rules(problem.graph(), program.positions, device, Leeway::bend)
                            .value_or(program.positions);
  }
  const Geometry geometry(problem.graph(), program.positions);
  program.spacing = geometry.closest;
  // Where the atoms cannot be close enough to blockade, a slower sweep has lower energies.
  const double blockaded = c6_of(program.level) / std::pow(geometry.longest_edge, 6) /
                           std::max(1.0, heaviest * sweep.delta_end / 2);
  if (!rabi && problem.graph().edge_count() > 0 && blockaded < program.rabi())
    program.corners = corners_at(sweep, fastest_rabi(sweep, heaviest, device, blockaded / 1.3));
  return program;
}

std::vector<std::string> broken_limits(const problem::Problem& problem, const SweepProgram& program,
                                       const Device& device) {
  constexpr auto lab = BrokenLimit::Kind::device;
  const Geometry geometry(problem.graph(), program.positions);
  const auto& [start, risen, moved, end] = program.corners;
  const double ramp = 1e-3 * std::min(risen.nanoseconds, end.nanoseconds - moved.nanoseconds);
  const double middle = 1e-3 * (moved.nanoseconds - risen.nanoseconds);
  const double heaviest = heaviest_share(problem);
  const double detuning = heaviest * std::max(std::abs(start.detuning), std::abs(end.detuning));
  const double detuning_slope = heaviest * std::abs(end.detuning - start.detuning) / middle;

  LimitCheck check;
  check.fits_field(problem.size(), geometry.closest, geometry.extent[0], geometry.extent[1],
                   device);
  check.at_most({lab, "rabi", program.rabi(), "max_rabi", device.max_rabi, " MHz"});
  check.at_most(
      {lab, "the largest detuning", detuning, "max_detuning", device.max_detuning, " MHz"});
  check.at_least(
      {lab, "the shortest piece", std::min(ramp, middle), "min_pulse", device.min_pulse, " us"});
  check.at_most(
      {lab, "the duration", program.duration(), "max_duration", device.max_duration, " us"});
  check.at_most({lab, "the slope of rabi", program.rabi() / ramp, "max_rabi_slew",
                 device.max_rabi_slew, " MHz/us"});
  check.at_most({lab, "the slope of the detuning", detuning_slope, "max_detuning_slew",
                 device.max_detuning_slew, " MHz/us"});

  std::vector<std::string> broken = broken_rules(program.positions, device);
  for (const BrokenLimit& limit : check.broken) broken.push_back(limit.sentence());
  if (problem.weighted() && !device.local_drive) {
    broken.emplace_back(
        "A limit is broken: the weights need a detuning of either sign for each atom, against "
        "local_drive = no.");
  }

  const auto coupling = [&](double distance) {
    return c6_of(program.level) / std::pow(distance, 6);
  };
  const double needed = std::max(program.rabi(), heaviest * end.detuning);
  const bool has_edges = problem.graph().edge_count() > 0;
  if (has_edges && coupling(geometry.longest_edge) < needed) {
    broken.push_back(fmt::format(
        "The blockade is broken: V on the longest edge is {:.4g} MHz, under the {:.4g} MHz of the "
        "drive or the last detuning.",
        coupling(geometry.longest_edge), needed));
  }
  const double nearest = has_edges ? geometry.gap * geometry.longest_edge : geometry.closest;
  if (problem.size() > 1 && end.detuning > 0 && coupling(nearest) > end.detuning) {
    broken.push_back(fmt::format(
        "Atoms without an edge block each other: their V is up to {:.4g} MHz, above the last "
        "detuning of {:.4g} MHz.",
        coupling(nearest), end.detuning));
  }
  return broken;
}

}  // namespace misca::rydberg
