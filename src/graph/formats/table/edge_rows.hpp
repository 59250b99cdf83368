#pragma once

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "graph/formats/labels.hpp"
#include "graph/formats/table/outer_rows.hpp"

namespace misca::graph::formats {

/// In an entry: the second end of a row that names one vertex, and both ends of a row of text.
constexpr Vertex no_label = std::numeric_limits<Vertex>::max();

/// The rows of an edge list, told apart from the text around them.
struct EdgeRows {
  Draft draft;  ///< Its edges are one entry for each row, with numbers in `labels`.
  LabelTable labels;

  /// The entries with one label, and their lines.
  std::vector<std::pair<std::size_t, std::uint64_t>> single_rows;
  std::uint64_t zero_weights = 0;
};

/// A doubtful row is taken for `doubt`, or refused if that is `doubtful` too.
EdgeRows read_edge_rows(Source& source, const Layout& layout, const EdgeColumns& columns,
                        RowKind doubt);

}  // namespace misca::graph::formats
