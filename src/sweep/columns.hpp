#pragma once

#include <string>

#include "sweep/command.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// The column that records an option, or "" if none does.
std::string column_of(const Option& option);

/// The columns that every row has, around the command's parameters and results.
store::Schema schema_of(const Command& command, const Request& request = {});

}  // namespace misca::sweep
