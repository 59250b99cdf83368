#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "graph/instance.hpp"
#include "sweep/option.hpp"

// What the files for Pulser and for Braket have in common. Positions are x, y and z of each atom in
// turn, in µm.
namespace misca::commands {

using LabJson = nlohmann::ordered_json;

bool lies_in_a_plane(const std::vector<double>& positions);

/// Pulser's register.
LabJson named_atoms(const std::vector<double>& positions, const graph::Instance& instance);

/// Braket's `setup`, in metres. Throws std::runtime_error unless the atoms lie in a plane.
LabJson braket_setup(const std::vector<double>& positions);

/// Braket takes numbers as text, so that they can be exact multiples of a device's resolution.
std::string braket_decimal(double value, int places);

/// Throws InputError if the option names a file and the plan has several rows.
void require_one_experiment(const sweep::Parameters& parameters, const char* option,
                            std::uint64_t rows);

void write_json(const std::string& path, const LabJson& json);

}  // namespace misca::commands
