#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "graph/formats/table/layout.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {

/// Where the atoms are in a table.
struct AtomColumns {
  std::vector<std::size_t> axes;
  std::vector<double> micrometres{1, 1, 1};  ///< In the unit of each axis.
  std::optional<std::size_t> label;
  std::optional<std::size_t> filling;
  std::optional<std::size_t> weight;
  std::size_t width = 0;
  Row header;                     ///< Its line is 0 if there is none.
  std::uint64_t counts_line = 0;  ///< Of `ATOMS DIMENSIONS`.
  bool named = false;             ///< Headings name the axes.

  bool holds_atom(const Row& row) const {
    const auto is_number = [&](std::size_t axis) { return parse_number(row[axis]).has_value(); };
    return !row.is(header) && std::ranges::all_of(axes, is_number);
  }
};

/// By the headings if there are any, and else by the content. It may find fewer than two axes.
AtomColumns find_atom_columns(const Layout& layout, bool has_radius);

}  // namespace misca::graph::formats
