#pragma once

#include <vector>

#include "rydberg/tuning.hpp"
#include "sweep/option.hpp"

namespace misca::commands {

std::vector<sweep::Option> rydberg_options();

/// Throws InputError for options that contradict each other.
rydberg::FixedSettings fixed_settings_of(const sweep::Parameters& parameters);

/// Throws InputError for a bad device file.
rydberg::Device device_of(const sweep::Parameters& parameters);

}  // namespace misca::commands
