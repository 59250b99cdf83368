#include "graph/formats/table/fringe.hpp"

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

Verdict judge_lone_label(const FringeRow& fringe, const EdgeColumns& columns,
                         const Company& company) {
  const Row& row = fringe.row;
  const std::string_view label = row[columns.from].empty() ? row[columns.to] : row[columns.from];
  if (label.empty()) return Verdict::text;
  if (company.recurs(label) || company.has_alike(label)) return Verdict::data;
  if (columns.numeric || fringe.set_off || is_one_of(label, {"end", "eof", "edges", "graph"})) {
    return Verdict::text;
  }
  const auto spaces = std::count(label.begin(), label.end(), ' ');
  if (fringe.leads) return spaces > 0 ? Verdict::text : Verdict::doubtful;
  return spaces > 1 ? Verdict::doubtful : Verdict::data;
}

/// For a row whose labels occur nowhere else.
Verdict judge_strangers(const FringeRow& fringe, const Layout& layout, const EdgeColumns& columns,
                        const Company& company) {
  const Row& row = fringe.row;
  const std::string_view a = row[columns.from];
  const std::string_view b = row[columns.to];
  if (columns.numeric) {
    const bool has_number = is_integer(a) || is_integer(b);
    if (row.width() > 2 && row.width() == columns.width && columns.data_extras &&
        columns.has_data_extras(row))
      return Verdict::data;
    return fringe.set_off || (fringe.leads && !has_number) ? Verdict::text : Verdict::doubtful;
  }
  const auto is_familiar = [&](std::string_view label) { return company.has_alike(label); };
  const bool carries_data = row.width() > 2 && columns.has_data_extras(row);
  if (row.width() == columns.width && carries_data) return Verdict::data;
  if (fringe.leads && layout.separator != by_white_space && are_usual_headings(a, b))
    return Verdict::doubtful;
  if (is_familiar(a) && is_familiar(b)) return Verdict::data;
  if (layout.separator == by_brackets) return Verdict::data;
  if (fringe.leads && columns.data_extras && row.width() < columns.width) return Verdict::text;
  if (fringe.set_off) return row.width() == columns.width ? Verdict::doubtful : Verdict::text;
  // Spreadsheets often have a header, and lists that are spaced out seldom do.
  const bool may_be_header = fringe.leads && layout.separator != by_white_space;
  return may_be_header ? Verdict::doubtful : Verdict::likely_data;
}

}  // namespace

bool has_edge_form(const Row& row, const Layout& layout, const EdgeColumns& columns) {
  if (row[columns.from].empty() || row[columns.to].empty()) return false;
  if (row.width() <= columns.header.width() && layout.separator != by_white_space) return true;
  return (row.width() == columns.width && !columns.data_extras) || columns.has_data_extras(row);
}

Verdict judge_fringe(const FringeRow& fringe, const Layout& layout, const EdgeColumns& columns,
                     const Company& company) {
  const Row& row = fringe.row;
  const std::string_view a = row[columns.from];
  const std::string_view b = row[columns.to];
  if (a.empty() || b.empty()) return judge_lone_label(fringe, columns, company);
  if (columns.joins_numbers(row)) {
    // "3 5 are the best" may be prose.
    return fringe.set_off && !has_edge_form(row, layout, columns) ? Verdict::doubtful
                                                                  : Verdict::data;
  }
  const bool a_recurs = company.recurs(a);
  const bool b_recurs = company.recurs(b);
  if (a_recurs && b_recurs) return Verdict::data;
  if ((is_caption_word(a) && !a_recurs && parse_number(b)) ||
      (is_caption_word(b) && !b_recurs && parse_number(a))) {
    return Verdict::text;
  }
  if (!has_edge_form(row, layout, columns)) {
    if (columns.numeric || fringe.set_off) return Verdict::text;
    if (layout.separator != by_white_space && (a_recurs || b_recurs)) return Verdict::data;
    // "New York Boston" may be an edge whose label lacks its quotes.
    return a_recurs || company.recurs(row.fields.back()) ? Verdict::doubtful : Verdict::text;
  }
  if (!a_recurs && !b_recurs) return judge_strangers(fringe, layout, columns, company);
  return columns.numeric && fringe.set_off ? Verdict::doubtful : Verdict::data;
}

}  // namespace misca::graph::formats
