#include "commands/lab_json.hpp"

#include <fmt/format.h>

#include <ostream>
#include <set>

#include "base/file.hpp"
#include "misca/errors.hpp"

namespace misca::commands {

bool lies_in_a_plane(const std::vector<double>& positions) {
  for (std::size_t i = 2; i < positions.size(); i += 3) {
    if (positions[i] != positions[2]) return false;
  }
  return true;
}

LabJson named_atoms(const std::vector<double>& positions, const graph::Instance& instance) {
  const bool flat = lies_in_a_plane(positions);
  // Pulser needs distinct names, which labels need not be.
  std::set<std::string> labels;
  for (Vertex v = 0; v < instance.graph.size(); ++v) labels.insert(instance.label(v));
  LabJson atoms = LabJson::array();
  for (std::size_t v = 0; v < instance.graph.size(); ++v) {
    const std::string suffix = labels.size() < instance.graph.size() ? fmt::format("#{}", v) : "";
    atoms.push_back({{"name", instance.label(v) + suffix},
                     {"x", positions[3 * v]},
                     {"y", positions[3 * v + 1]}});
    if (!flat) atoms.back()["z"] = positions[3 * v + 2];
  }
  return atoms;
}

std::string braket_decimal(double value, int places) {
  std::string digits = fmt::format("{:.{}f}", value + 0.0, places);
  return digits.erase(std::max(digits.find_last_not_of('0'), digits.find('.') + 1) + 1);
}

LabJson braket_setup(const std::vector<double>& positions) {
  if (!lies_in_a_plane(positions)) {
    throw std::runtime_error("a Braket register is flat, and these atoms differ in z");
  }
  const auto metres = [](double micrometres) { return braket_decimal(micrometres * 1e-6, 15); };
  LabJson sites = LabJson::array();
  for (std::size_t i = 0; i < positions.size(); i += 3) {
    sites.push_back(LabJson::array({metres(positions[i]), metres(positions[i + 1])}));
  }
  const std::vector<int> filling(sites.size(), 1);
  return {{"ahs_register", {{"sites", std::move(sites)}, {"filling", filling}}}};
}

void require_one_experiment(const sweep::Parameters& parameters, const char* option,
                            std::uint64_t rows) {
  if (!parameters.has(option) || rows == 1) return;
  throw InputError(fmt::format(
      "--{} holds one experiment, and the plan has {} rows. The HDF5 output keeps them all.",
      option, rows));
}

void write_json(const std::string& path, const LabJson& json) {
  const std::string text = json.dump(1, ' ', false, LabJson::error_handler_t::replace);
  base::write_whole_file(path, [&](std::ostream& out) { out << text << '\n'; });
}

}  // namespace misca::commands
