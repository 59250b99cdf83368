#pragma once

#include <cstdint>
#include <iosfwd>

#include "store/row.hpp"

namespace misca::store {

/// The first `max_rows` rows, aligned for reading. The graph and parameters that all rows share
/// stand above the table, and columns without a known value are left out.
void write_table(std::ostream& out, const Schema& schema, const Rows& rows, std::uint64_t max_rows);

}  // namespace misca::store
