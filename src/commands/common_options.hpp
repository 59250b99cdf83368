#pragma once

#include <vector>

#include "sweep/command.hpp"

// The options that every sweep has.
namespace misca::commands {

/// Those on which results depend, and which the output records.
std::vector<sweep::Option> graph_options();

std::vector<sweep::Option> output_options();
std::vector<sweep::Option> running_options();

/// Those three groups, after the command's own.
std::vector<sweep::Option> all_options(const sweep::Command& command);

}  // namespace misca::commands
