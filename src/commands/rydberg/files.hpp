#pragma once

#include <cstdint>

#include "sweep/command.hpp"

// The JSON files of `misca rydberg`: the schedule, and the register for Pulser and for Braket.
namespace misca::commands {

/// Each file holds one experiment, so the plan must have one row.
void check_rydberg_files(const sweep::Parameters& parameters, std::uint64_t graphs,
                         std::uint64_t rows);

/// For a row without a schedule it writes nothing, and says so.
void write_rydberg_files(const sweep::Parameters& parameters, const sweep::Results& results);

}  // namespace misca::commands
