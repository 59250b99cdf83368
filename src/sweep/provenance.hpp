#pragma once

#include <string>

#include "store/header.hpp"

namespace misca::sweep {

/// What --version prints.
std::string version_text();

/// This start of the program.
store::Launch describe_launch(const std::string& command_line, int threads);

}  // namespace misca::sweep
