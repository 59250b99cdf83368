#include "graph/formats/table/layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// A semicolon outranks a comma, which may be a decimal one.
constexpr std::array<char, 5> separators_by_rank{'\t', ';', ',', '|', by_white_space};

bool is_tuple(std::string_view field) {
  return !field.empty() && is_opening_bracket(field.front()) && is_closing_bracket(field.back());
}

/// The index of the separator that this line speaks for.
std::optional<std::size_t> separator_vote(std::string_view line) {
  Row row;
  split_fields(line, by_white_space, row);
  // In "1,5 2,5", "(0, 0) (0, 1)" and "a b {'x': 1, 'y': 2}" the commas separate nothing.
  const bool numbers = parse_number(row[0]) && parse_number(row[1]);
  const bool tuples = is_tuple(row[0]) && is_tuple(row[1]);
  const bool has_data = (row.width() == 2 || row.width() == 3) &&
                        row.fields.back().starts_with('{') && !row[row.width() - 2].ends_with(',');
  const bool spaced = (numbers || tuples || has_data) && line.find('\t') == std::string_view::npos;
  for (std::size_t i = spaced ? separators_by_rank.size() - 1 : 0; i < separators_by_rank.size();
       ++i) {
    split_fields(line, separators_by_rank[i], row);
    const auto filled = row.width() - std::ranges::count(row.fields, "");
    const bool splits_quotes = std::ranges::count(row[0], '"') % 2 == 1 && !row.quoted;
    // "New York," is a padded cell, but "1 2;" is a statement.
    const bool padded = separators_by_rank[i] == by_white_space && line.ends_with(',') && !numbers;
    if (filled >= 2 && !splits_quotes && !padded) return i;
  }
  return std::nullopt;
}

char choose_separator(std::string_view head) {
  std::array<std::size_t, separators_by_rank.size()> votes{};
  for (std::size_t lines = 0; lines < sample_rows && !head.empty(); ++lines) {
    const std::string_view line = take_data_line(head);
    // A line with a separator in it says more than one without, which may be a title.
    if (const auto vote = separator_vote(line)) {
      const bool has_digit = std::ranges::any_of(line, is_digit);
      votes[*vote] += (separators_by_rank[*vote] == by_white_space ? 2 : 3) + (has_digit ? 2 : 0);
    }
  }
  const auto most = std::ranges::max_element(votes);
  return *most == 0 ? by_white_space : separators_by_rank[most - votes.begin()];
}

std::optional<std::uint64_t> count_after(std::string_view comment, std::string_view key) {
  const std::size_t at = comment.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  comment.remove_prefix(at + key.size());
  std::string_view word = take_word(comment);
  if (word.ends_with(',')) word.remove_suffix(1);
  return parse_count(word);
}

/// The 7 in `7 nodes`.
std::optional<std::uint64_t> count_of_vertices(std::string_view comment) {
  std::optional<std::uint64_t> count;
  for (auto word = take_word(comment); !word.empty(); word = take_word(comment)) {
    if (count && is_one_of(plain_name(word), {"nodes", "vertices"})) return count;
    count = parse_count(word);
  }
  return std::nullopt;
}

void read_leading_comments(std::string_view head, Layout& layout) {
  for (std::uint64_t number = 1; !head.empty(); ++number) {
    const std::string_view line = take_line(head);
    if (line.empty()) continue;
    if (!is_comment_line(line)) return;
    const std::string comment = base::lower(line);
    layout.comments += comment + '\n';
    split_fields(line.substr(1), layout.separator, layout.last_comment);
    layout.stated_vertices = count_of_vertices(comment).value_or(layout.stated_vertices);
    auto vertices = count_after(comment, "nodes:");
    auto edges = count_after(comment, "edges:");
    if (number == 2 &&
        (layout.comments.starts_with("% sym ") || layout.comments.starts_with("% asym "))) {
      std::string_view counts = line.substr(1);  // KONECT's.
      edges = parse_count(take_word(counts));
      vertices = parse_count(take_word(counts));
    }
    if (!vertices || !edges) continue;
    layout.stated = {*edges, number};
    layout.stated_vertices = *vertices;
  }
}

void take_sample(Source& source, Layout& layout) {
  layout.sample.clear();
  RowReader rows = layout.rows(source);
  Row row;
  for (std::size_t bytes = 0; layout.sample.size() < sample_rows && bytes < 16 * head_bytes;) {
    if (!rows.next(row)) return;
    for (const std::string& field : row.fields) bytes += field.size() + 1;
    layout.sample.push_back(row);
  }
}

/// The empty columns at the left of a spreadsheet.
std::size_t common_indent(std::span<const Row> rows) {
  std::optional<std::size_t> indent;
  for (const Row& row : rows) {
    std::size_t empty = 0;
    while (empty < row.width() && row[empty].empty()) ++empty;
    if (row.width() >= 2) indent = std::min(indent.value_or(empty), empty);
  }
  return std::min<std::size_t>(indent.value_or(0), 100);
}

Layout find_layout(Source& source, std::string_view head, char separator) {
  Layout layout{.separator = separator};
  read_leading_comments(head, layout);
  take_sample(source, layout);
  layout.indent = common_indent(layout.sample);
  if (layout.indent > 0) take_sample(source, layout);
  return layout;
}

/// Whether the rows are edges between labels in brackets, as NetworkX writes for a grid:
/// `(0, 0) (0, 1) {}`.
bool has_bracket_labels(std::string_view head, char separator) {
  const std::string_view line = take_data_line(head);
  Row row;
  split_fields(line, separator, row);
  const bool list_item = line.starts_with("[(") || line.starts_with("[[") || line.ends_with(',') ||
                         row[1] == "=" || row[2].starts_with('(') || row[2].starts_with('[');
  return !line.starts_with("(*") && row.width() >= 2 && !list_item &&
         has_balanced_brackets(row[0]) && !row[1].starts_with('#');
}

/// Whether the lines begin with brackets, many of which stood in earlier lines. Labels recur so,
/// and the rows of a list do not.
bool brackets_recur(std::string_view head, char separator) {
  std::set<std::string> seen;
  std::size_t lines = 0;
  std::size_t recurring = 0;
  for (Row row; lines < sample_rows; ++lines) {
    const std::string_view line = take_data_line(head);
    if (line.empty()) break;
    split_fields(line, separator, row);
    if (!is_tuple(row[0]) || line.ends_with(',')) return false;
    const auto is_known = [&](std::size_t i) { return seen.contains(row.fields[i]); };
    recurring += is_tuple(row[1]) && (is_known(0) || is_known(1)) ? 1 : 0;
    seen.insert(row.fields.begin(), row.fields.end());
  }
  return recurring > 0 && 4 * recurring >= lines;
}

}  // namespace

std::vector<Layout> find_layouts(Source& source) {
  source.text.rewind();
  const std::string head(source.text.ahead(head_bytes));
  const char separator = choose_separator(head);
  if (find_bracket_list(head) == std::string_view::npos || brackets_recur(head, separator)) {
    return {find_layout(source, head, separator)};
  }
  if (!has_bracket_labels(head, separator)) return {find_layout(source, head, by_brackets)};
  std::vector<Layout> layouts{find_layout(source, head, separator)};
  try {
    layouts.push_back(find_layout(source, head, by_brackets));
  } catch (const Mismatch&) {
    return layouts;
  }
  return layouts;
}

Layout find_layout(Source& source, char separator) { return find_layout(source, "", separator); }

std::size_t usual_width(std::span<const Row> rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 2;
  for (const Row& row : rows) {
    if (row.width() < 2) continue;
    const std::size_t count = ++counts[row.width()];
    if (count >= counts[usual]) usual = row.width();
  }
  return usual;
}

bool is_all_integers(const Row& row) { return std::ranges::all_of(row.fields, is_integer); }

bool has_row_numbers(std::span<const Row> rows, bool evenly) {
  const std::size_t width = usual_width(rows);
  std::optional<std::uint64_t> last;
  for (const Row& row : rows) {
    const auto number = parse_count(row[0]);
    if (!number && (!last || row.after_gap || row.width() != width))
      continue;  // A title, or prose.
    if (number <= last || (evenly && number > last.value_or(0) + 1)) return false;
    last = number;
  }
  return last.has_value();
}

bool counts_upwards(const Row& row) {
  const std::size_t first = row[0] == "1" ? 1 : 0;
  for (std::size_t i = 0; i < row.width(); ++i) {
    if (row[i] != std::to_string(first + i)) return false;
  }
  return true;
}

bool may_have_pandas_header(const Layout& layout) {
  return layout.separator == ',' && layout.comments.empty() && layout.sample.size() > 2 &&
         layout.sample[0][0] == "0" && counts_upwards(layout.sample[0]);
}

}  // namespace misca::graph::formats
