#pragma once

#include <vector>

#include "rydberg/device.hpp"
#include "rydberg/forecast/forecast.hpp"
#include "store/row.hpp"

namespace misca::commands {

std::vector<store::Column> rydberg_columns();

/// Overwrites the options' columns with what was chosen, and describes the schedule.
void store_settings(const rydberg::Register& atoms, const rydberg::Settings& settings,
                    const rydberg::Schedule& schedule, store::Row& row);

void store_forecast(const rydberg::Forecast& forecast, const rydberg::Settings& settings,
                    store::Row& row);

}  // namespace misca::commands
