#pragma once

#include <string>
#include <string_view>

// Standard error. Whatever users' text a message holds, it prints as plain text.
namespace misca::sweep {

enum ExitCode : int {
  exit_ok = 0,
  exit_failure = 1,
  exit_bad_input = 2,
  exit_too_large = 3,
  exit_stopped = 75,
};

void say(std::string_view message);
void warn(std::string_view message);
void complain(std::string_view message);
void warn_unwritten(const std::string& path, const std::string& reason);

}  // namespace misca::sweep
