#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/formats/draft.hpp"
#include "graph/formats/table/rows.hpp"

namespace misca::graph::formats {

inline constexpr std::size_t sample_rows = 1000;

/// How a file without a signature is laid out, as far as its first rows tell.
struct Layout {
  char separator = by_white_space;
  std::size_t indent = 0;
  std::vector<Row> sample;
  std::string comments;  ///< Those above the first row, in lower case.
  Row last_comment;      ///< Split like a row, as it may name the columns.

  /// From a comment such as `# Nodes: 7 Edges: 9`, which also shows the file to be an edge list.
  std::optional<StatedEdges> stated;
  std::uint64_t stated_vertices = 0;  ///< Also from a looser comment, such as `# 7 vertices`.

  RowReader rows(Source& source) const { return {source, separator, indent}; }
};

/// One layout, or two if the file starts with a bracket that may open a list or a label.
std::vector<Layout> find_layouts(Source& source);

/// The layout of a text whose separator is known.
Layout find_layout(Source& source, char separator);

/// The most common width of the rows that have at least two fields. A tie goes to the later rows.
std::size_t usual_width(std::span<const Row> rows);

bool is_all_integers(const Row& row);

/// Whether the first column rises in integers, as the index of a data frame does. `evenly` asks for
/// a count from 0 or 1.
bool has_row_numbers(std::span<const Row> rows, bool evenly);

/// Whether its fields count from 0 or from 1.
bool counts_upwards(const Row& row);

/// Whether the first row could be the 0,1 that pandas puts over columns without names.
bool may_have_pandas_header(const Layout& layout);

}  // namespace misca::graph::formats
