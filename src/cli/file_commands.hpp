#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "sweep/command.hpp"

namespace misca::cli {

/// A command that works on result files, on one rank, and is no sweep.
struct FileCommand {
  sweep::Command about;  ///< Its name, texts and options.
  std::string operands;  ///< As the usage line shows them.
  int (*run)(const Arguments& arguments, const std::string& command_line);
};

FileCommand show_command();
FileCommand merge_command();

inline std::vector<FileCommand> file_commands() { return {show_command(), merge_command()}; }

}  // namespace misca::cli
