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
  return is_one_of(plain_name(heading),
                   {"", "id", "index", "no", "edge", "edgeid", "unnamed0", "weight", "w", "cost",
                    "length", "distance", "type", "time", "value"});
}

/// Finds columns such as source and target, whose names are hardly ever labels.
bool find_named_ends(const Row& row, EdgeColumns& columns) {
  const auto column_of = [&](std::initializer_list<std::string_view> roles) -> std::size_t {
    const auto has_role = [&](const std::string& f) { return is_one_of(heading_role(f), roles); };
    return std::find_if(row.fields.begin(), row.fields.end(), has_role) - row.fields.begin();
  };
  columns.from = column_of({"source", "src", "from", "origin"});
  columns.to = column_of({"target", "tgt", "dst", "dest", "destination", "to"});
  return columns.from < row.width() && columns.to < row.width();
}

/// Whether two headings are a usual pair, such as u and v or node1 and node2, that may be labels
/// too.
bool are_usual_headings(std::string_view first, std::string_view second) {
  const std::string a = plain_name(first);
  const std::string b = plain_name(second);
  if (is_one_of(a + " " + b, {"u v", "i j", "start end", "head tail", "tail head", "row col"})) {
    return true;
  }
  const std::string stem = a.substr(0, a.size() - 1);
  return is_one_of(stem, {"node", "vertex", "v", "id", "atom", "site", "qubit"}) &&
         ((a == stem + "1" && b == stem + "2") || (a == stem + "a" && b == stem + "b"));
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
  columns.from = ends[0];
  columns.to = ends[1];
  if (row[0].empty()) return true;
  const std::string_view a = row[ends[0]];
  const std::string_view b = row[ends[1]];
  const bool comes_again = std::any_of(mentions.begin(), mentions.end(), [&](const auto& mention) {
    const auto& [label, count] = mention;
    return label == row[0] || label == a || label == b ? count > 1 : are_alike(label, a);
  });
  return !comes_again && (ends[0] > 0 || are_usual_headings(a, b));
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
    // R leaves out the heading of its row names.
    const bool shifted = row.width() + 1 == width && row.quoted && !columns.body.empty() &&
                         columns.body[0].quoted && columns.body[0][0] == "1";
    const bool fits = row.width() == width || shifted;
    if (layout.promise && !(columns.body.empty() || is_all_integers(columns.body[0]))) break;
    columns.declared =
        find_named_ends(row, columns) &&
        (fits || layout.separator != by_white_space || columns.from + columns.to == 1);
    if (columns.declared || (fits && find_implied_ends(row, mentions, columns))) {
      columns.from += shifted ? 1 : 0;
      columns.to += shifted ? 1 : 0;
      return columns;
    }
    const bool recurs = mentions[row[0]] > 1 || mentions[row[1]] > 1;
    if (fits && is_integer(row[0]) == is_integer(row[1]) && (recurs || is_integer(row[0]))) break;
  }
  EdgeColumns commented{.header = layout.last_comment, .declared = true, .body = rows};
  if (commented.header.width() == width && find_named_ends(commented.header, commented)) {
    return commented;
  }
  return {.body = rows};
}

}  // namespace

bool EdgeColumns::joins_numbers(const Row& row) const {
  const auto is_number = [](std::string_view label) {
    return is_integer(label) ||
           (label.find_first_of(".,") != std::string_view::npos && parse_number(label).has_value());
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

EdgeColumns find_edge_columns(const Layout& layout) {
  EdgeColumns columns = find_header(layout);
  columns.declared = columns.declared || layout.promise.has_value();
  columns.width = usual_width(columns.body);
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
