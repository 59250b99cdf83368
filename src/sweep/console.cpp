#include "sweep/console.hpp"

#include <cstdio>

#include "base/text.hpp"

namespace misca::sweep {
namespace {

void print_message(std::string_view kind, std::string_view message) {
  const std::string line = "misca: " + std::string(kind) + base::printable(message) + '\n';
  std::fputs(line.c_str(), stderr);
}

}  // namespace

void say(std::string_view message) { print_message("", message); }
void warn(std::string_view message) { print_message("warning: ", message); }
void complain(std::string_view message) { print_message("error: ", message); }

void warn_unwritten(const std::string& path, const std::string& reason) {
  warn("nothing was written to " + path + ", as " + reason);
}

}  // namespace misca::sweep
