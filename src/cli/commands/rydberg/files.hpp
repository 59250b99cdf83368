#pragma once

#include <cstdint>

#include "sweep/command.hpp"

// The JSON files of `misca rydberg`: the schedule, and the register for Pulser and for Braket.
namespace misca::cli {

/// Each file holds one experiment, so the plan must have one row.
void check_rydberg_files(const sweep::Parameters& parameters, std::uint64_t graphs,
                         std::uint64_t rows);

/// Writes nothing for a row without a schedule.
void write_rydberg_files(const sweep::Parameters& parameters, const sweep::Results& results);

}  // namespace misca::cli
