#pragma once

#include <string>
#include <vector>

#include "hpc/session.hpp"
#include "sweep/command.hpp"
#include "sweep/request.hpp"

namespace misca::cli {

/// The sweep that the words after the command's name ask for. Throws InputError.
sweep::Request parse_request(const sweep::Command& command, const std::vector<std::string>& words,
                             const hpc::Share& share);

/// The command line, quoted so that a shell would read it back.
std::string quote_command_line(const std::string& command, const std::vector<std::string>& words);

}  // namespace misca::cli
