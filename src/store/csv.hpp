#pragma once

#include <iosfwd>

#include "store/row.hpp"

namespace misca::store {

/// All columns under a header. Numbers read back exactly, unknown values are empty, and text is
/// never a formula or a terminal escape.
void write_csv(std::ostream& out, const Schema& schema, const Rows& rows);

}  // namespace misca::store
