#pragma once

#include <string>

#include "cli/file_commands.hpp"
#include "sweep/command.hpp"

namespace misca::cli {

std::string program_help();
std::string command_help(const sweep::Command& command);
std::string command_help(const FileCommand& command);

}  // namespace misca::cli
