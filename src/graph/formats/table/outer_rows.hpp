#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "graph/formats/table/edge_columns.hpp"

// The first and last rows of an edge list may be a title, an unknown header or prose. As any text
// can be a label, they are judged once the rest has been read.
namespace misca::graph::formats {

enum class RowKind : std::uint8_t {
  data,
  likely_data,  ///< Read, with a warning.
  doubtful,     ///< The user must say.
  text,
};

struct OuterRow {
  Row row;
  std::size_t entry = 0;  ///< Its place among the rows that were read.
  bool leads = false;     ///< It comes before the body, not after it.
  bool set_off = false;   ///< An empty row parts it from the body.
};

/// What the other rows say about a label.
struct OtherRows {
  std::function<bool(std::string_view)> recurs;
  std::function<bool(std::string_view)> has_alike;
};

RowKind classify_outer_row(const OuterRow& outer, const EdgeColumns& columns,
                           const OtherRows& others);

}  // namespace misca::graph::formats
