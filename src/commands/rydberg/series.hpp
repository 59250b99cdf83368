#pragma once

#include <vector>

#include "rydberg/schedule.hpp"
#include "store/row.hpp"

// The register and the schedule as the series of a row.
namespace misca::commands {

/// Also declares the forecast curve.
std::vector<store::Series> rydberg_series();

/// Returns false if the atoms have too many resonances for the table of the direct encoding.
bool store_experiment(const rydberg::Register& atoms, const rydberg::Settings& settings,
                      const rydberg::Schedule& schedule, store::Row& row);

}  // namespace misca::commands
