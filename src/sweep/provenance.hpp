#pragma once

#include <string>

#include "store/header.hpp"

namespace misca::sweep {

/// This start of the program.
store::Launch describe_launch(const std::string& command_line, int threads);

}  // namespace misca::sweep
