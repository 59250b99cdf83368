#pragma once

#include <string_view>

namespace misca::graph::formats {

/// What the file is, as in "a Pajek file", if it is in a format that is not read and that could
/// pass for an edge list. Otherwise empty.
std::string_view foreign_format(std::string_view head, std::string_view extension);

}  // namespace misca::graph::formats
