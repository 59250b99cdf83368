#include "commands/rydberg/files.hpp"

#include <fmt/core.h>

#include <cmath>

#include "commands/lab_json.hpp"
#include "commands/rydberg/series.hpp"
#include "sweep/console.hpp"

namespace misca::commands {
namespace {

/// The series GROUP/… as a list with one object for each line.
LabJson series_as_objects(const store::Row& row, const std::string& group) {
  LabJson lines = LabJson::array();
  for (const store::Series& series : rydberg_series()) {
    if (!series.name.starts_with(group + "/")) continue;
    const auto spread = [&](const auto& values) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        lines[i][series.name.substr(group.size() + 1)] = values[i];
      }
    };
    if (series.element == store::Element::real) spread(row.series<double>(series.name));
    if (series.element == store::Element::integer) spread(row.series<std::int64_t>(series.name));
    if (series.element == store::Element::text) spread(row.series<std::string>(series.name));
  }
  return lines;
}

/// Unknown and infinite numbers become null.
LabJson columns_as_object(const store::Row& row, std::initializer_list<const char*> columns) {
  LabJson object;
  for (const char* column : columns) {
    const double value = row.number(column).value_or(NAN);
    const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
    object[column] = whole ? LabJson(static_cast<std::int64_t>(value)) : LabJson(value);
  }
  return object;
}

const std::vector<double>& positions_in(const store::Row& row) {
  return row.series<double>("atoms/position_um");
}

/// Each atom gets its weight, and the angle by which the drive turns it.
void add_weights(const problem::Problem& problem, double theta, LabJson& schedule) {
  schedule["conventions"]["weights"] =
      "The drive turns an atom by angle = theta^(weight / mean weight) = pi amplitude duration. "
      "rabi is the amplitude of the lightest atom, and p_mis that of the heaviest sets.";
  for (Vertex v = 0; v < problem.size(); ++v) {
    schedule["atoms"][v]["weight"] = problem.weight(v);
    schedule["atoms"][v]["angle"] = std::pow(theta, problem.relative_weight(v));
  }
}

LabJson schedule_json(const store::Row& row, const graph::Instance& instance) {
  LabJson stages = series_as_objects(row, "stages");
  for (LabJson& stage : stages) stage["pulses"] = LabJson::array();
  for (LabJson& pulse : series_as_objects(row, "pulses")) {
    const std::size_t stage = pulse["stage"];
    pulse.erase("stage");
    stages[stage]["pulses"].push_back(std::move(pulse));
  }
  return {
      {"format", "misca-rydberg-schedule"},
      {"format_version", 1},
      {"graph", instance.name},
      {"conventions",
       {{"units",
         "Lengths in um, times in us, phases in rad. Frequencies are ordinary ones in MHz: "
         "whoever integrates H multiplies them by 2 pi."},
        {"encoding", "Inverted: an atom in g is in the set, an atom in r is not. All start in g."},
        {"hamiltonian",
         "H/(2 pi) = sum_{i<j} (c6/R_ij^6) n_i n_j + sum_pulses [-detuning n + (amplitude/2) "
         "(exp(i phase) |r><x| + h.c.)], with n = |r><r| and x = g or e as the transition says."},
        {"phase", "Each atom has one phase-continuous oscillator, which rests at detuning 0."},
        {"direct_encoding", "The paper's table, where r is in the set. It is not played."}}},
      {"parameters",
       columns_as_object(
           row,
           {"level",       "c6",          "spacing",      "interaction",    "gamma",
            "phi",         "rabi",        "prepare_rabi", "lifetime",       "theta",
            "t",           "cycles",      "repair",       "flip_rabi",      "duration_us",
            "relax_tones", "relax_shift", "drive_shift",  "false_positive", "false_negative"})},
      {"tails", row.text("tails")},
      {"forecast",
       columns_as_object(row, {"p_mis_ideal", "p_mis_forecast", "error_estimate", "error_tails",
                               "error_pumping", "error_intermediate", "error_leakage",
                               "error_lifetime", "error_repair", "error_detection", "faults",
                               "cycles_worth", "p_mis_atoms", "p_mis_atoms_err", "limits_broken"})},
      {"forecast_method", row.text("forecast")},
      {"note", row.text("note")},
      {"atoms", named_atoms(positions_in(row), instance)},
      {"edges", instance.graph.edges()},
      {"stages", std::move(stages)},
      {"sequence", series_as_objects(row, "sequence")},
      {"direct_encoding", series_as_objects(row, "direct_encoding")}};
}

LabJson pulser_json(const store::Row& row, const graph::Instance& instance) {
  return {{"register", named_atoms(positions_in(row), instance)}};
}

LabJson braket_json(const store::Row& row, const graph::Instance& /*instance*/) {
  return {{"setup", braket_setup(positions_in(row))}};
}

constexpr std::array lab_files{std::pair("write", &schedule_json),
                               std::pair("write-pulser", &pulser_json),
                               std::pair("write-braket", &braket_json)};

}  // namespace

void check_rydberg_files(const sweep::Parameters& parameters, std::uint64_t /*graphs*/,
                         std::uint64_t rows) {
  for (const auto& file : lab_files) require_one_experiment(parameters, file.first, rows);
}

void write_rydberg_files(const sweep::Parameters& parameters, const sweep::Results& results) {
  results([&](const store::Row& row, const graph::Instance& instance) {
    for (const auto& file : lab_files) {
      if (!parameters.has(file.first)) continue;
      if (!row.number("duration_us")) {
        sweep::warn_unwritten(parameters.text(file.first), "there is no schedule");
        continue;
      }
      LabJson json = file.second(row, instance);
      if (const problem::Problem problem(instance.graph, instance.weights); problem.weighted()) {
        if (file.second == schedule_json) {
          add_weights(problem, row.number("theta").value_or(NAN), json);
        } else {
          sweep::warn(
              fmt::format("{} holds the register without the weights, as its format has no Rabi "
                          "frequency for each atom; --write has them",
                          parameters.text(file.first)));
        }
      }
      write_json(parameters.text(file.first), json);
    }
  });
}

}  // namespace misca::commands
