#include "commands/anneal/formats.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace misca::commands {
namespace {

using Corner = rydberg::SweepProgram::Corner;

/// A frequency at a corner, in MHz.
using Waveform = std::function<double(const Corner&)>;

constexpr double radians_per_turn = 2 * std::numbers::pi;

/// Each w̃ as lightest + share·(heaviest − lightest).
struct WeightPattern {
  explicit WeightPattern(const problem::Problem& problem) {
    for (Vertex v = 0; v < problem.size(); ++v) shares.push_back(problem.relative_weight(v));
    lightest = std::ranges::min(shares);
    range = std::ranges::max(shares) - lightest;
    for (double& share : shares) share = range > 0 ? (share - lightest) / range : 0;
  }

  double lightest;
  double range;
  std::vector<double> shares;
};

std::vector<double> coordinates_of(const rydberg::SweepProgram& program) {
  std::vector<double> coordinates;
  for (const graph::Position& place : program.positions)
    coordinates.insert(coordinates.end(), place.begin(), place.end());
  return coordinates;
}

/// Values go towards 0 to a multiple of `resolution`, in rad/s.
LabJson braket_field(const rydberg::SweepProgram& program, const Waveform& waveform,
                     double resolution, LabJson pattern = "uniform") {
  std::vector<std::string> values, times;
  for (const Corner& corner : program.corners) {
    const double value = 1e6 * radians_per_turn * waveform(corner);
    values.push_back(braket_decimal(resolution * std::trunc(value / resolution), 1));
    times.push_back(braket_decimal(1e-9 * corner.nanoseconds, 9));
  }
  return {{"time_series", {{"values", values}, {"times", times}}}, {"pattern", std::move(pattern)}};
}

LabJson pulser_waveform(std::span<const Corner> corners, const Waveform& waveform) {
  LabJson pieces = LabJson::array();
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const std::int64_t duration = corners[i].nanoseconds - corners[i - 1].nanoseconds;
    const double start = radians_per_turn * waveform(corners[i - 1]) + 0.0;
    const double stop = radians_per_turn * waveform(corners[i]) + 0.0;
    // A ramp of one sample has no slope.
    pieces.push_back(
        start == stop || duration == 1
            ? LabJson{{"kind", "constant"}, {"duration", duration}, {"value", (start + stop) / 2}}
            : LabJson{{"kind", "ramp"}, {"duration", duration}, {"start", start}, {"stop", stop}});
  }
  return {{"kind", "composite"}, {"waveforms", std::move(pieces)}};
}

/// The limits are left open: they were checked, and Pulser checks again on switch_device.
LabJson pulser_device(int level, bool weighted) {
  const auto channel = [](const char* id, const LabJson& max_amplitude) {
    return LabJson{{"id", id},
                   {"basis", "ground-rydberg"},
                   {"addressing", "Global"},
                   {"max_abs_detuning", nullptr},
                   {"max_amp", max_amplitude},
                   {"min_retarget_interval", nullptr},
                   {"fixed_retarget_t", nullptr},
                   {"max_targets", nullptr},
                   {"clock_period", 1},
                   {"min_duration", 1},
                   {"max_duration", nullptr},
                   {"mod_bandwidth", nullptr},
                   {"eom_config", nullptr}};
  };
  LabJson device{{"version", "1"},
                 {"name", "misca"},
                 {"is_virtual", true},
                 {"dimensions", 3},
                 {"rydberg_level", level},
                 {"min_atom_distance", 0},
                 {"max_atom_num", nullptr},
                 {"max_radial_distance", nullptr},
                 {"interaction_coeff_xy", nullptr},
                 {"supports_slm_mask", false},
                 {"max_layout_filling", 0.5},
                 {"reusable_channels", false},
                 {"channels", LabJson::array({channel("rydberg_global", nullptr)})},
                 {"dmm_objects", LabJson::array()}};
  for (const char* id : {"dmm_0", "dmm_1"}) {
    if (!weighted) break;
    device["dmm_objects"].push_back(channel(id, 0));
    device["dmm_objects"].back()["bottom_detuning"] = nullptr;
  }
  return device;
}

/// With one more where the detuning changes its sign.
std::vector<Corner> corners_with_zero(const rydberg::SweepProgram& program) {
  std::vector<Corner> corners(program.corners.begin(), program.corners.end());
  const Corner from = corners[1];
  const Corner to = corners[2];
  if (from.detuning * to.detuning >= 0) return corners;
  const double share = from.detuning / (from.detuning - to.detuning);
  const std::int64_t time =
      from.nanoseconds + std::llround(share * (to.nanoseconds - from.nanoseconds));
  if (from.nanoseconds < time && time < to.nanoseconds)
    corners.insert(corners.begin() + 2, {time, from.rabi, 0});
  return corners;
}

}  // namespace

LabJson braket_program(const rydberg::SweepProgram& program, const problem::Problem& problem,
                       const graph::Instance& /*instance*/) {
  const WeightPattern weights(problem);
  const auto detuning_times = [](double factor) {
    return [factor](const Corner& corner) { return factor * corner.detuning; };
  };
  const LabJson drive{{"amplitude", braket_field(program, &Corner::rabi, 400)},
                      {"phase", braket_field(program, detuning_times(0), 1)},
                      {"detuning", braket_field(program, detuning_times(weights.lightest), 1)}};
  LabJson local = LabJson::array();
  if (problem.weighted()) {
    LabJson pattern;
    for (const double share : weights.shares) pattern.push_back(braket_decimal(share, 9));
    local.push_back(
        {{"magnitude", braket_field(program, detuning_times(weights.range), 1, pattern)}});
  }
  return {{"braketSchemaHeader", {{"name", "braket.ir.ahs.program"}, {"version", "1"}}},
          {"setup", braket_setup(coordinates_of(program))},
          {"hamiltonian",
           {{"drivingFields", LabJson::array({drive})}, {"localDetuning", std::move(local)}}}};
}

// A detuning map can only lower the detuning. So the global one is the lightest atom's while it is
// negative and the heaviest atom's after that, and each half has a map for the others.
LabJson pulser_sequence(const rydberg::SweepProgram& program, const problem::Problem& problem,
                        const graph::Instance& instance) {
  const WeightPattern weights(problem);
  const std::vector<Corner> corners =
      problem.weighted() ? corners_with_zero(program)
                         : std::vector(program.corners.begin(), program.corners.end());
  const LabJson atoms = named_atoms(coordinates_of(program), instance);
  LabJson operations = LabJson::array();
  const auto add_map = [&](const char* id, double sign) {
    LabJson traps = atoms;
    for (Vertex v = 0; v < problem.size(); ++v) {
      traps[v].erase("name");
      traps[v]["weight"] = sign < 0 ? weights.shares[v] : 1 - weights.shares[v];
    }
    const auto lowering = [&](const Corner& corner) {
      return -weights.range * std::max(sign * corner.detuning, 0.0);
    };
    operations.push_back(
        {{"op", "config_detuning_map"}, {"detuning_map", {{"traps", traps}}}, {"dmm_id", id}});
    operations.push_back({{"op", "add_dmm_detuning"},
                          {"protocol", "no-delay"},
                          {"dmm_name", id},
                          {"waveform", pulser_waveform(corners, lowering)}});
  };
  if (problem.weighted()) {
    if (atoms[0].contains("z")) throw std::runtime_error("Pulser takes weights only in a plane");
    add_map("dmm_0", -1);
    add_map("dmm_1", 1);
  }
  const auto global = [&](const Corner& corner) {
    return weights.lightest * corner.detuning + weights.range * std::max(corner.detuning, 0.0);
  };
  operations.push_back({{"op", "pulse"},
                        {"channel", "sweep"},
                        {"protocol", "no-delay"},
                        {"amplitude", pulser_waveform(corners, &Corner::rabi)},
                        {"detuning", pulser_waveform(corners, global)},
                        {"phase", 0},
                        {"post_phase_shift", 0}});
  return {{"version", "1"},
          {"name", instance.name},
          {"device", pulser_device(program.level, problem.weighted())},
          {"register", atoms},
          {"channels", {{"sweep", "rydberg_global"}}},
          {"variables", LabJson::object()},
          {"operations", std::move(operations)},
          {"measurement", "ground-rydberg"}};
}

}  // namespace misca::commands
