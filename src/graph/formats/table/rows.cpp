#include "graph/formats/table/rows.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

constexpr std::size_t no_place = std::string_view::npos;

bool ends_field(char c, char separator) {
  return separator == by_white_space ? is_blank(c) : c == separator;
}

void skip_padding(std::string_view& line, char separator) {
  while (!line.empty() && is_blank(line[0]) && (separator != '\t' || line[0] != '\t')) {
    line.remove_prefix(1);
  }
}

/// The place after the quote that closes the one at the front. A doubled quote closes nothing.
std::size_t end_of_quotes(std::string_view text) {
  for (std::size_t at = text.find(text[0], 1); at != no_place; at = text.find(text[0], at + 2)) {
    if (at + 1 == text.size() || text[at + 1] != text[0]) return at + 1;
  }
  return no_place;
}

/// The place after the bracket that closes the one at the front, if it is near.
std::size_t end_of_brackets(std::string_view text) {
  constexpr std::size_t longest = 1000;
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), longest); ++at) {
    depth += is_opening_bracket(text[at]) ? 1 : is_closing_bracket(text[at]) ? -1 : 0;
    if (depth == 0) return at + 1;
  }
  return no_place;
}

/// Takes a field that is wholly in quotes off `line`, if there is one.
bool take_quoted_field(std::string_view& line, char separator, std::string& field) {
  const char quote = line[0];
  const std::size_t end = quote == '"' || quote == '\'' ? end_of_quotes(line) : no_place;
  if (end == no_place) return false;
  std::string_view rest = line.substr(end);
  if (separator != by_white_space) skip_padding(rest, separator);
  if (!rest.empty() && !ends_field(rest[0], separator)) return false;
  for (std::size_t at = 1; at + 1 < end; at += line[at] == quote ? 2 : 1) field += line[at];
  line = rest;
  return true;
}

void take_bare_field(std::string_view& line, char separator, std::string& field) {
  std::size_t end = is_opening_bracket(line[0]) ? end_of_brackets(line) : 0;
  if (end == no_place) end = 0;
  while (end < line.size() && !ends_field(line[end], separator)) ++end;
  std::string_view text = line.substr(0, end);
  line.remove_prefix(end);
  if (separator != by_white_space) {
    const std::size_t remark = line.empty() ? text.find(" #") : no_place;
    const bool remarked = remark != no_place && parse_number(base::trim(text.substr(0, remark)));
    text = base::trim(remarked ? text.substr(0, remark) : text);
  } else if (text.size() > 1 && (text.back() == ';' || text.back() == ',') &&
             base::trim(line).empty()) {
    text.remove_suffix(1);
  }
  field = text;
}

/// `#tag` may be the second label of an edge, but not a third.
bool starts_remark(std::string_view rest, std::size_t column) {
  return rest[0] == '#' && (column >= 2 || rest.size() == 1 || is_blank(rest[1]));
}

/// Between numbers, spaces in a file of tabs separate too.
bool is_spaced_numbers(std::string_view field) {
  return parse_number(take_word(field)) && parse_number(take_word(field));
}

}  // namespace

std::string Row::text() const {
  std::string joined;
  for (std::size_t i = 0; i < width() && joined.size() < 100; ++i) {
    joined += (i == 0 ? "" : " ") + fields[i];
  }
  return joined;
}

bool is_comment_line(std::string_view line) {
  if (is_spreadsheet_error(line)) return false;
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//") ||
         line.starts_with("```") || (line.starts_with("sep=") && line.size() <= 5);
}

std::string_view take_data_line(std::string_view& text) {
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (!line.empty() && !is_comment_line(line)) return line;
  }
  return {};
}

bool split_fields(std::string_view line, char separator, Row& row) {
  row.fields.clear();
  row.quoted = row.has_quotes = false;
  bool closed = true;
  while (row.width() <= max_columns) {
    skip_padding(line, separator);
    if (line.empty() || (separator == by_white_space && starts_remark(line, row.width()))) break;
    std::string& field = row.fields.emplace_back();
    if (take_quoted_field(line, separator, field)) {
      row.has_quotes = true;
      row.quoted = row.quoted || row.width() == 1;
      if (field.starts_with('\'') && could_be_formula(field)) field.erase(0, 1);
    } else {
      closed = closed && (line[0] != '"' || end_of_quotes(line) != no_place);
      take_bare_field(line, separator, field);
      if (separator == by_white_space && row.width() == 2 && is_arrow(field)) row.fields.pop_back();
    }
    if (!line.empty()) line.remove_prefix(1);
  }
  while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
  return closed;
}

RowReader::RowReader(Source& source, char separator, std::size_t indent)
    : source_(source), separator_(separator), indent_(indent) {
  source.text.rewind();
  if (separator == by_brackets) open_list();
}

bool RowReader::next(Row& row) {
  if (!(separator_ == by_brackets ? next_bracket(row) : next_line(row))) return false;
  if (row.width() > max_columns) {
    source_.fail<Mismatch>("the row has more columns than the limit of {}", max_columns);
  }
  started_ = true;
  return true;
}

bool RowReader::next_line(Row& row) {
  row.after_gap = false;
  while (const auto line = source_.text.line()) {
    if (const std::string_view text = base::trim(*line); is_comment_line(text)) {
      tight_comments_ += started_ && text.size() > 1 && is_letter(text[1]) ? 1 : 0;
      continue;
    }
    row.line = source_.text.line_number();
    if (!split_fields(*line, separator_, row)) {
      constexpr std::uint64_t most_lines_in_a_cell = 20;
      buffer_ = *line;
      do {
        const auto more = source_.text.line();
        if (!more || source_.text.line_number() > row.line + most_lines_in_a_cell) {
          source_.fail_at<Mismatch>(row.line, "a quote is never closed");
        }
        buffer_.append("\n").append(*more);
      } while (!split_fields(buffer_, separator_, row));
    } else if (separator_ == '\t' && !row.quoted && is_spaced_numbers(row[0])) {
      split_fields(*line, by_white_space, row);
    }
    for (std::size_t i = 0; i < indent_ && row.width() > 0 && row[0].empty(); ++i) {
      row.fields.erase(row.fields.begin());
    }
    // A spreadsheet puts a comment in quotes if it has a comma.
    const bool is_comment = !started_ && separator_ != by_white_space && row.quoted &&
                            row.width() == 1 && row[0].starts_with("# ");
    if (row.width() > 0 && !is_comment) return true;
    row.after_gap = started_;
  }
  return false;
}

}  // namespace misca::graph::formats
