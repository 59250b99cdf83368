#include "graph/formats/table/outer_rows.hpp"

#include <algorithm>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// As in "Total 12", "12 edges" and "Graph 3".
bool is_caption_word(std::string_view word) {
  return word.ends_with(':') || word.ends_with('=') ||
         is_one_of(word, {"total", "sum", "count", "size", "nodes", "vertices", "edges", "rows",
                          "graph", "instance", "table", "page", "mis", "optimum"});
}

RowKind classify_single_label(const OuterRow& outer, const EdgeColumns& columns,
                              const OtherRows& others) {
  const Row& row = outer.row;
  const std::string_view label = row[columns.from].empty() ? row[columns.to] : row[columns.from];
  if (label.empty()) return RowKind::text;
  if (others.recurs(label) || others.has_alike(label)) return RowKind::data;
  if (is_caption_word(label) && row.width() > 2) return RowKind::text;  // Total,,12.5
  if (columns.numeric || outer.set_off || is_one_of(label, {"end", "eof", "edges", "graph"})) {
    return RowKind::text;
  }
  const auto spaces = std::ranges::count(label, ' ');
  if (outer.leads) return spaces > 0 ? RowKind::text : RowKind::doubtful;
  return spaces > 1 ? RowKind::doubtful : RowKind::data;
}

/// For a row whose labels occur nowhere else.
RowKind classify_unseen_labels(const OuterRow& outer, const EdgeColumns& columns,
                               const OtherRows& others) {
  const Row& row = outer.row;
  const std::string_view a = row[columns.from];
  const std::string_view b = row[columns.to];
  if (row.width() > 2 && row.width() == columns.width && columns.has_data_extras(row) &&
      (columns.data_extras || !columns.numeric))
    return RowKind::data;
  if (columns.numeric) {
    const bool has_number = is_integer(a) || is_integer(b);
    return outer.set_off || (outer.leads && !has_number) ? RowKind::text : RowKind::doubtful;
  }
  // Spreadsheets often have a header, and lists that are spaced out seldom do.
  const bool may_be_header = outer.leads && columns.separator != by_white_space;
  if (may_be_header && are_usual_headings(a, b)) return RowKind::doubtful;
  if (others.has_alike(a) && others.has_alike(b)) return RowKind::data;
  if (columns.separator == by_brackets) return RowKind::data;
  if (outer.leads && columns.data_extras && row.width() < columns.width) return RowKind::text;
  if (outer.set_off) return row.width() == columns.width ? RowKind::doubtful : RowKind::text;
  return may_be_header ? RowKind::doubtful : RowKind::likely_data;
}

}  // namespace

RowKind classify_outer_row(const OuterRow& outer, const EdgeColumns& columns,
                           const OtherRows& others) {
  const Row& row = outer.row;
  const std::string_view a = row[columns.from];
  const std::string_view b = row[columns.to];
  if (a.empty() || b.empty()) return classify_single_label(outer, columns, others);
  if (columns.joins_numbers(row)) {
    // "3 5 are the best" may be prose.
    return outer.set_off && !columns.has_edge_form(row) ? RowKind::doubtful : RowKind::data;
  }
  const bool a_recurs = others.recurs(a);
  const bool b_recurs = others.recurs(b);
  if (a_recurs && b_recurs) return RowKind::data;
  if ((is_caption_word(a) && !a_recurs && parse_number(b)) ||
      (is_caption_word(b) && !b_recurs && parse_number(a))) {
    return RowKind::text;
  }
  if (!columns.has_edge_form(row)) {
    if (columns.numeric || outer.set_off) return RowKind::text;
    if (columns.separator != by_white_space && (a_recurs || b_recurs)) return RowKind::data;
    // "New York Boston" may be an edge whose label lacks its quotes.
    return a_recurs || others.recurs(row.fields.back()) ? RowKind::doubtful : RowKind::text;
  }
  if (!a_recurs && !b_recurs) return classify_unseen_labels(outer, columns, others);
  return columns.numeric && outer.set_off ? RowKind::doubtful : RowKind::data;
}

}  // namespace misca::graph::formats
