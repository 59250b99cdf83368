#pragma once

#include <string>

#include "cli/file_commands.hpp"
#include "sweep/command.hpp"

namespace misca::cli {

/// The commands with their options, as JSON. The Python package takes its keywords from it.
std::string program_description();

std::string program_help();
std::string command_help(const sweep::Command& command);
std::string command_help(const FileCommand& command);

}  // namespace misca::cli
