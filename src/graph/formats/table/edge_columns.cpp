#include "graph/formats/table/edge_columns.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

constexpr std::size_t most_title_rows = 30;

/// How often each text stands in the first two columns.
using Mentions = std::map<std::string_view, int>;

/// "Source node ID" gives "source".
std::string heading_role(std::string_view heading) {
  std::string name = plain_name(heading.substr(0, 100));
  for (const std::string_view filler : {"node", "vertex", "label", "name", "nid", "id"}) {
    const std::size_t at = name.find(filler);
    if (at != std::string::npos && name != filler) name.erase(at, filler.size());
  }
  return name;
}

bool names_no_vertex(std::string_view heading) {
  return is_one_of(plain_name(heading), {"", "id", "index", "no", "edge", "edgeid", "nr", "number",
                                         "edgenumber", "unnamed0", "weight", "w", "cost", "length",
                                         "distance", "type", "time", "value"});
}

/// Finds columns such as source and target, whose names are hardly ever labels.
bool find_named_ends(const Row& row, EdgeColumns& columns) {
  const auto column_of = [&](std::initializer_list<std::string_view> roles) -> std::size_t {
    const auto has_role = [&](const std::string& f) { return is_one_of(heading_role(f), roles); };
    return std::ranges::find_if(row.fields, has_role) - row.fields.begin();
  };
  const std::size_t from = column_of({"source", "src", "from", "origin"});
  const std::size_t to = column_of({"target", "tgt", "dst", "dest", "destination", "to"});
  if (from == row.width() || to == row.width()) return false;
  columns.from = from;
  columns.to = to;
  return true;
}

/// Finds the columns under headings that are known by their company: they stand after an index
/// column or make a usual pair, and nothing like them comes again.
bool find_implied_ends(const Row& row, const Mentions& mentions, EdgeColumns& columns) {
  std::vector<std::size_t> ends;
  for (std::size_t i = 0; i < row.width(); ++i) {
    if (parse_number(row[i]) && !row[0].empty()) return false;
    if (!names_no_vertex(row[i])) ends.push_back(i);
  }
  if (ends.size() < 2) return false;
  if (ends.size() > 2 && are_usual_headings(row[ends[1]], row[ends[2]])) ends.erase(ends.begin());
  columns.from = ends[0];
  columns.to = ends[1];
  if (row[0].empty()) return true;
  const std::string_view a = row[ends[0]];
  const std::string_view b = row[ends[1]];
  const bool comes_again = std::ranges::any_of(mentions, [&](const auto& mention) {
    const auto& [label, count] = mention;
    return label == row[0] || label == a || label == b ? count > 1 : are_alike(label, a);
  });
  return !comes_again && (ends[0] > 0 || are_usual_headings(a, b));
}

/// Whether the first row is the 0,1 that pandas puts over unnamed columns, as far as that shows by
/// the rows below being of another kind.
bool is_pandas_header(const Layout& layout) {
  const std::span<const Row> rows = layout.sample;
  return may_have_pandas_header(layout) &&
         std::none_of(rows.begin() + 1, rows.end(), [](const Row& row) {
           return is_all_integers(row) || row[0] == "0" || row[0] == "1" || row[1] == "0" ||
                  row[1] == "1";
         });
}

/// Looks for a header above the first row that is plainly an edge.
EdgeColumns find_header(const Layout& layout) {
  const std::span<const Row> rows = layout.sample;
  const std::size_t width = usual_width(rows);
  Mentions mentions;
  for (const Row& row : rows) ++mentions[row[0]], ++mentions[row[1]];
  for (std::size_t i = 0; i < std::min(rows.size(), most_title_rows); ++i) {
    const Row& row = rows[i];
    EdgeColumns columns{.header = row, .body = rows.subspan(i + 1)};
    // R and pandas may leave out the heading of their row names.
    const bool shifted = row.width() >= 2 && row.width() + 1 == width && !columns.body.empty() &&
                         is_integer(columns.body[0][0]) && has_row_numbers(columns.body, false);
    const bool fits = row.width() == width || shifted;
    if (layout.stated && (columns.body.empty() || !is_all_integers(columns.body[0]))) break;
    columns.declared =
        find_named_ends(row, columns) &&
        (fits || layout.separator != by_white_space || columns.from + columns.to == 1);
    if (columns.declared || (fits && find_implied_ends(row, mentions, columns)) ||
        (shifted && row.quoted && columns.body[0].quoted)) {
      columns.from += shifted ? 1 : 0;
      columns.to += shifted ? 1 : 0;
      return columns;
    }
    if (shifted && i == 0 && row[0] == "0" && counts_upwards(row) && row.width() <= 3 &&
        rows.size() > 4)
      return {.from = 1, .to = 2, .header = row, .body = columns.body};
    if (i == 0 && fits && is_pandas_header(layout)) return {.header = row, .body = columns.body};
    const bool recurs = !row[1].empty() && (mentions[row[0]] > 1 || mentions[row[1]] > 1);
    if (fits && is_integer(row[0]) == is_integer(row[1]) && (recurs || is_integer(row[0]))) break;
  }
  EdgeColumns commented{.header = layout.last_comment, .declared = true, .body = rows};
  if (commented.header.width() == width && find_named_ends(commented.header, commented)) {
    return commented;
  }
  return {.body = rows};
}

/// Adds what the rows below the header are like.
EdgeColumns with_row_statistics(EdgeColumns columns, const Layout& layout) {
  columns.separator = layout.separator;
  columns.width = usual_width(columns.body);
  columns.weight = std::max(columns.from, columns.to) + 1;
  for (std::size_t i = 0; i < columns.header.width() && columns.header.width() == columns.width;
       ++i) {
    if (plain_name(columns.header[i]) == "weight") columns.weight = i;
  }
  std::size_t usual = 0;
  std::size_t numeric = 0;
  std::size_t data_extras = 0;
  std::size_t gaps = 0;
  for (const Row& row : columns.body) {
    gaps += row.after_gap ? 1 : 0;
    if (row.width() != columns.width) continue;
    ++usual;
    data_extras += columns.has_data_extras(row) ? 1 : 0;
    if (!columns.joins_numbers(row)) continue;
    ++numeric;
    columns.plain_integers =
        columns.plain_integers || (is_integer(row[columns.from]) && is_integer(row[columns.to]));
    for (const std::size_t end : {columns.from, columns.to}) {
      const double value = parse_number(row[end]).value_or(0);
      columns.fractions = columns.fractions || value != std::floor(value);
    }
  }
  columns.numeric = numeric > 0 && 2 * numeric >= usual;
  columns.data_extras = 2 * data_extras >= usual;
  columns.double_spaced = gaps >= 2 && gaps + 1 >= columns.body.size();
  return columns;
}

}  // namespace

bool EdgeColumns::joins_numbers(const Row& row) const {
  const auto is_number = [](std::string_view label) {
    return is_integer(label) || (label.find_first_of(".,+") != std::string_view::npos &&
                                 parse_number(label).has_value());
  };
  return is_number(row[from]) && is_number(row[to]);
}

bool EdgeColumns::has_data_extras(const Row& row) const {
  for (std::size_t i = 0; i < row.width(); ++i) {
    if (i == from || i == to || row[i].empty() || parse_number(row[i])) continue;
    if (row[i].starts_with('{')) return true;
    if (row[i].find('=') == std::string_view::npos && !is_one_of(row[i], {"nan", "inf", "na"})) {
      return false;
    }
  }
  return true;
}

bool EdgeColumns::has_edge_form(const Row& row) const {
  if (row[from].empty() || row[to].empty()) return false;
  if (row.width() <= header.width() && separator != by_white_space) return true;
  return (row.width() == width && !data_extras) || has_data_extras(row);
}

EdgeColumns find_edge_columns(const Layout& layout) {
  EdgeColumns columns = find_header(layout);
  columns.declared = columns.declared || layout.stated.has_value();
  return with_row_statistics(std::move(columns), layout);
}

EdgeColumns columns_after_row_numbers(const Layout& layout) {
  return with_row_statistics({.from = 1, .to = 2, .body = layout.sample}, layout);
}

bool are_usual_headings(std::string_view first, std::string_view second) {
  const std::string a = plain_name(first);
  const std::string b = plain_name(second);
  if (is_one_of(a + " " + b, {"u v", "i j", "start end", "head tail", "tail head", "row col",
                              "startid endid", "startnode endnode", "sender receiver"})) {
    return true;
  }
  const std::string stem = a.substr(0, a.size() - 1);
  return is_one_of(stem, {"node", "vertex", "v", "id", "atom", "site", "qubit", "endnodes", "var",
                          "column", "name", "person", "author", "user", "gene", "protein"}) &&
         b.size() == a.size() && b.starts_with(stem) &&
         is_one_of(std::string{a.back(), b.back()}, {"12", "ab", "ij", "uv"});
}

bool are_alike(std::string_view a, std::string_view b) {
  if (a.size() == 1 && b.size() == 1) return is_letter(a[0]) == is_letter(b[0]);
  const auto stem = [](std::string_view label) {
    std::string letters(label);
    std::erase_if(letters, is_digit);
    return letters.size() == label.size() ? std::nullopt : std::optional(letters);
  };
  return stem(a) && stem(a) == stem(b);
}

}  // namespace misca::graph::formats
