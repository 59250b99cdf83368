#pragma once

#include <string>

#include "sweep/command.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// The column that records an option, or "" if none does.
std::string column_of(const Option& option);

/// Whether a column is like `mean_weight`, which only the table of a weighted run shows.
inline bool is_weight(const std::string& column) { return column.find("_weight") < column.size(); }

/// The columns that every row has, around the command's parameters and results.
store::Schema schema_of(const Command& command, const Request& request = {});

}  // namespace misca::sweep
