#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "graph/formats/table/edge_columns.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

struct RowMismatch {
  const Row* row = nullptr;  ///< Null if there is none.
  std::string_view reason;
};

/// Rows of integers in many lengths are lists of neighbours, and rows of bits are a matrix.
RowMismatch mismatch_in_numbers(const EdgeColumns& columns) {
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
    const auto is_whole = [](const std::string& field) {
      return std::fmod(parse_number(field).value_or(0.5), 1) == 0;
    };
    if (std::ranges::all_of(row.fields, is_whole)) widths.insert(row.width());
    if (widths.size() > 1 && *widths.rbegin() > 3 && columns.header.width() == 0) {
      return {&row, "the rows differ in length"};
    }
    const auto is_bit = [&](std::size_t i) {
      return parse_number(row[i]) == 0 || parse_number(row[i]) == 1;
    };
    only_bits = only_bits && is_bit(columns.from) && is_bit(columns.to);
    bit_rows += row.width() >= 3 ? 1 : 0;
  }
  if (only_bits && bit_rows >= 2)
    return {first,
            "the rows look like a mask of sites, which needs --radius, or a matrix that is not "
            "square or has a cell that is no number"};
  // Past a weight and a time, further numbers are more likely vertices. NumPy and PyTorch Geometric
  // often hold the sources in one row and the targets in the next.
  const std::size_t widest = columns.body.size() <= 3 ? 3 : 4;
  if (columns.header.width() == 0 && !widths.empty() && *widths.rbegin() > widest)
    return {first,
            "a row is too long for one edge or atom (--format transposed-edgelist reads columns)"};
  if (columns.fractions) return {first, "the labels are numbers with fractions"};
  return {};
}

RowMismatch mismatch_in_words(const EdgeColumns& columns) {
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
    if (row.width() != columns.width || columns.header.width() > 0 || columns.from > 0) continue;
    if (!is_integer(row[2]) && labels.contains(row[2])) {
      return {&row, "the third column names a vertex too"};
    }
    if (columns.separator == by_white_space && !columns.data_extras && !recurs) {
      return {&row, "this looks like prose"};
    }
    if (!recurs && is_pair(row[0]) && is_pair(row[1])) return {&row, "a row holds several edges"};
    if (!recurs && is_integer(row[0]) && !is_integer(row[1]) && columns.body.size() > 2 &&
        has_row_numbers(columns.body, false)) {
      return {&row, "the rows give names to numbers"};
    }
    if (row[0].starts_with('(') && parse_number(row[1]))
      return {&row, "a place in brackets stands beside its value, as a sparse matrix is printed"};
    if (row[0].ends_with(':') && !recurs) return {&row, "a colon follows the first word"};
  }
  return {};
}

/// Whether row i lists j just if row j lists i, with the rows counted from `base`.
bool are_mutual_lists(std::span<const Row> rows, std::uint64_t base) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::string& field : rows[i].fields) {
      const std::uint64_t j = parse_count(field).value_or(base + rows.size()) - base;
      if (j >= rows.size() || j == i ||
          std::ranges::count(rows[j].fields, std::to_string(i + base)) != 1) {
        return false;
      }
    }
  }
  return true;
}

RowMismatch mismatch_in_neighbours(const EdgeColumns& columns) {
  const std::string_view reason = "the rows look like lists of neighbours";
  for (const Row& row : columns.body) {
    const bool ragged_list =
        columns.separator == by_brackets && row.width() != columns.width &&
        !(row.width() >= 2 && columns.data_extras && columns.has_data_extras(row));
    if (ragged_list || row[1] == ":" || row[1] == "{}" || row[1].starts_with("{'"))
      return {&row, reason};
  }
  const bool mutual = columns.width > 2 && !columns.body.empty() &&
                      (are_mutual_lists(columns.body, 0) || are_mutual_lists(columns.body, 1));
  return mutual ? RowMismatch{columns.body.data(), reason} : RowMismatch();
}

/// Program text falls apart into labels such as `edge(1`, and a path has a second arrow.
RowMismatch mismatch_in_syntax(const EdgeColumns& columns) {
  std::size_t torn = 0;
  for (const Row& row : columns.body) {
    if (row.has_quotes) continue;
    if (columns.separator == by_white_space && row.width() > 3 && is_arrow(row[2]) &&
        row[2] != "-" && row[2] != "–")
      return {&row, "a row holds several edges"};
    torn += !has_balanced_brackets(row[0]) || !has_balanced_brackets(row[1]) ? 1 : 0;
  }
  if (torn > 0 && 2 * torn >= columns.body.size())
    return {columns.body.data(), "this looks like program text"};
  return {};
}

/// Finds that one of the first two columns holds no vertices, while the third does.
RowMismatch mismatch_in_columns(const EdgeColumns& columns) {
  if (columns.from > 0 || columns.header.width() > 0 || columns.width < 3) return {};
  std::array<std::set<std::string_view>, 3> values;
  for (const Row& row : columns.body) {
    for (std::size_t i = 0; i < 3 && row.width() >= 3 && is_integer(row[2]); ++i)
      values[i].insert(row[i]);
  }
  const auto holds_numbers = [&](std::size_t i) {
    return std::ranges::any_of(values[i], is_integer);
  };
  const auto overlap = [&](std::size_t i, std::size_t j) {
    return std::ranges::any_of(values[i],
                               [&](std::string_view v) { return values[j].contains(v); });
  };
  const auto is_longer = [&](std::string_view time) {
    return std::ranges::all_of(values[1],
                               [&](std::string_view v) { return v.size() < time.size(); });
  };
  if (!holds_numbers(1) && overlap(0, 2))
    return {columns.body.data(), "the second column seems to name a relation"};
  if (overlap(1, 2) && !overlap(0, 1) && values[2].size() > 1 &&
      (!holds_numbers(0) || std::ranges::all_of(values[0], is_longer))) {
    return {columns.body.data(),
            "the first column seems to hold times or tags (--format numbered-edgelist skips "
            "numbers there)"};
  }
  return {};
}

RowMismatch find_mismatch(const Layout& layout, const EdgeColumns& columns) {
  if (layout.sample.empty()) return {};
  const Row& first = layout.sample[0];
  if (layout.comments.starts_with("% bip")) {
    return {&first, "the two columns of a bipartite KONECT file number different vertices"};
  }
  const Row& header = columns.header;
  if (header.width() > 0 && !header[columns.to].empty() &&
      std::ranges::count(header.fields, header[columns.to]) > 1)
    return {&header, "two columns have the heading of the targets"};
  if (columns.declared) return {};
  if (first.keyed) return {&first, "this is a dictionary"};
  if (layout.separator == by_brackets && layout.sample.size() == 1 &&
      (first.width() > 2 || !(columns.numeric || first.quoted)))
    return {&first, "the list has no rows in brackets"};
  if (layout.sample.size() == 1 && layout.separator != by_white_space &&
      !columns.has_data_extras(first))
    return {&first, "there is only a row of headings"};
  if (plain_name(first[0]) == "id" && is_one_of(plain_name(first[1]), {"label", "name"}))
    return {&first, "this is a table of vertices"};
  const auto is_heading = [](std::string_view field) { return !parse_number(field); };
  const bool unknown_header =
      columns.header.width() > 0
          ? !are_usual_headings(columns.header[columns.from], columns.header[columns.to])
          : layout.separator != by_white_space && std::ranges::all_of(first.fields, is_heading);
  if (unknown_header && std::max(first.width(), columns.header.width()) > 4 + columns.from &&
      columns.width > 2) {
    return {&first, "the table has many columns, and none are named source and target"};
  }
  if (header.width() == 0 && is_heading(first[1]) && are_alike(first[1], first[2]) &&
      first[1].size() > 1 && !are_alike(first[0], first[1]) && columns.numeric) {
    return {&first, "several columns hold neighbours"};
  }
  for (const auto check : {mismatch_in_neighbours, mismatch_in_syntax, mismatch_in_columns}) {
    if (const RowMismatch mismatch = check(columns); mismatch.row != nullptr) return mismatch;
  }
  return columns.numeric ? mismatch_in_numbers(columns) : mismatch_in_words(columns);
}

}  // namespace

void refuse_other_tables(const Source& source, const Layout& layout, const EdgeColumns& columns) {
  const auto [row, reason] = find_mismatch(layout, columns);
  if (row == nullptr) return;
  source.fail_at<Mismatch>(
      row->line,
      "{}, so it is no plain edge list. If each row does begin with the two ends of "
      "an edge, say --format edgelist",
      std::string(reason));
}

}  // namespace misca::graph::formats
