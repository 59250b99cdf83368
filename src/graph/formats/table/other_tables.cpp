#include <algorithm>
#include <set>

#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

struct Objection {
  const Row* row = nullptr;  ///< Null if there is none.
  std::string_view reason;
};

/// Rows of integers in many lengths are lists of neighbours, and rows of bits are a matrix.
Objection object_to_numbers(const EdgeColumns& columns) {
  std::set<std::size_t> widths;
  std::size_t bit_rows = 0;
  bool only_bits = true;
  const Row* first = nullptr;
  for (const Row& row : columns.body) {
    if (row.width() == 1 && is_integer(row[0]) && first == nullptr) {
      return {&row, "a single number comes before the edges"};
    }
    if (!columns.joins_numbers(row)) continue;
    if (first == nullptr) first = &row;
    if (row.width() >= 2 && is_all_integers(row)) widths.insert(row.width());
    if (widths.size() > 1 && *widths.rbegin() > 3 && columns.header.width() == 0) {
      return {&row, "the rows differ in length"};
    }
    const auto is_bit = [](double value) { return value == 0 || value == 1; };
    only_bits = only_bits && is_bit(parse_number(row[columns.from]).value_or(2)) &&
                is_bit(parse_number(row[columns.to]).value_or(2));
    bit_rows += row.width() >= 3 ? 1 : 0;
  }
  if (only_bits && bit_rows >= 2) return {first, "the rows look like a matrix that is not square"};
  if (columns.fractions) return {first, "the labels are numbers with fractions"};
  return {};
}

Objection object_to_words(const Layout& layout, const EdgeColumns& columns) {
  std::set<std::string_view> labels;
  bool recurs = false;
  for (const Row& row : columns.body) {
    if (row.width() != columns.width) continue;
    recurs = !labels.insert(row[columns.from]).second || recurs;
    recurs = !labels.insert(row[columns.to]).second || recurs;
  }
  const auto is_pair = [](std::string_view field) {
    const std::size_t dash = field.find('-');
    return dash < field.size() && parse_count(field.substr(0, dash)) &&
           parse_count(field.substr(dash + 1));
  };
  for (const Row& row : columns.body) {
    if (row.width() != columns.width || columns.header.width() > 0) continue;
    if (!is_integer(row[2]) && labels.contains(row[2])) {
      return {&row, "the third column names a vertex too"};
    }
    if (layout.separator == by_white_space && !columns.data_extras && !recurs) {
      return {&row, "this looks like prose"};
    }
    if (!recurs && is_pair(row[0]) && is_pair(row[1])) return {&row, "a row holds several edges"};
    if (row[0].ends_with(':') && !recurs) return {&row, "a colon follows the first word"};
  }
  return {};
}

Objection find_objection(const Layout& layout, const EdgeColumns& columns) {
  if (layout.sample.empty()) return {};
  const Row& first = layout.sample[0];
  if (layout.comments.starts_with("% bip")) {
    return {&first, "the two columns of a bipartite KONECT file number different vertices"};
  }
  if (columns.declared) return {};
  const auto is_heading = [](const std::string& field) { return !parse_number(field); };
  const bool unknown_header = layout.separator != by_white_space && columns.header.width() == 0 &&
                              std::all_of(first.fields.begin(), first.fields.end(), is_heading);
  if (unknown_header && first.width() > 4 && columns.width > 2) {
    return {&first, "the table has many columns, and none are named source and target"};
  }
  return columns.numeric ? object_to_numbers(columns) : object_to_words(layout, columns);
}

}  // namespace

void refuse_other_tables(const Source& source, const Layout& layout, const EdgeColumns& columns) {
  const auto [row, reason] = find_objection(layout, columns);
  if (row == nullptr) return;
  throw Misfit(source.message(
      row->line,
      std::string(reason) + ", so it is no plain edge list (--format edgelist insists)"));
}

}  // namespace misca::graph::formats
