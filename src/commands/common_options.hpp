#pragma once

#include <vector>

#include "sweep/option.hpp"

// The options that every sweep has.
namespace misca::commands {

/// Those on which results depend, and which the output records.
std::vector<sweep::Option> graph_options();

std::vector<sweep::Option> output_options();
std::vector<sweep::Option> running_options();

}  // namespace misca::commands
