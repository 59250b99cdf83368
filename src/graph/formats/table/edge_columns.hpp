#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "graph/formats/table/layout.hpp"

namespace misca::graph::formats {

/// Where the edges are in a table, and what their rows are like.
struct EdgeColumns {
  std::size_t from = 0;
  std::size_t to = 1;
  Row header;  ///< Without fields if there is none. Its line is 0 if it is a comment.

  /// A header or a comment says that the rows are edges.
  bool declared = false;

  char separator = by_white_space;
  std::span<const Row> body;    ///< The rows of the sample below the header.
  std::size_t width = 2;        ///< Of most rows.
  bool numeric = false;         ///< Most rows join two numbers.
  bool fractions = false;       ///< Some of those are not whole.
  bool plain_integers = false;  ///< Some have no decimal mark in either.
  bool data_extras = false;     ///< Most rows have no words beyond their two labels.
  bool double_spaced = false;

  /// The one that a heading calls so, or else the one after the ends.
  std::size_t weight = 2;

  bool joins_numbers(const Row& row) const;

  /// Whether all its other fields are numbers, or attributes as in {'weight': 2} and weight=2.
  bool has_data_extras(const Row& row) const;

  /// Whether the row has the form of an edge in this table, whatever its labels are.
  bool has_edge_form(const Row& row) const;
};

EdgeColumns find_edge_columns(const Layout& layout);

/// The second and third columns, whatever the header says.
EdgeColumns columns_after_row_numbers(const Layout& layout);

/// Whether two headings are a usual pair, such as u and v or node1 and node2, that may be labels
/// too.
bool are_usual_headings(std::string_view first, std::string_view second);

/// Throws Mismatch if the table is of a kind that only passes for an edge list, such as a
/// damaged matrix, a list of neighbours or plain prose.
void refuse_other_tables(const Source& source, const Layout& layout, const EdgeColumns& columns);

/// Whether both are single letters, or the same but for their digits, as q1 and q12 are.
bool are_alike(std::string_view a, std::string_view b);

}  // namespace misca::graph::formats
