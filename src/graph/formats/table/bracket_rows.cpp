#include <algorithm>

#include "base/text.hpp"
#include "graph/formats/table/rows.hpp"
#include "graph/formats/words.hpp"

// Rows as Python, NumPy, Julia, JSON and Mathematica print them: [(0, 1), (1, 2)], [[0 1] [1 2]].
namespace misca::graph::formats {
namespace {

bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; }

std::size_t skip_name(std::string_view text, std::size_t at) {
  while (at < text.size() && is_name_character(text[at])) ++at;
  return at;
}

std::size_t skip_white_space(std::string_view text, std::size_t at) {
  while (at < text.size() && is_blank(text[at])) ++at;
  return at;
}

/// NumPy 2 prints an integer in a tuple as np.int64(3).
void unwrap_numpy_scalar(std::string& field) {
  const std::size_t open = field.find('(');
  if (field.starts_with("np.") && open != std::string::npos && field.ends_with(')')) {
    field = field.substr(open + 1, field.size() - open - 2);
  }
}

}  // namespace

std::size_t find_bracket_list(std::string_view head) {
  std::size_t at = skip_white_space(head, 0);
  while (at < head.size() && head[at] == '#') at = skip_white_space(head, head.find('\n', at));
  if (at >= head.size()) return std::string_view::npos;
  const std::size_t equals = skip_white_space(head, skip_name(head, at));
  if (head.substr(equals).starts_with('=')) at = skip_white_space(head, equals + 1);
  const std::size_t call = skip_name(head, at);
  if (call > at && head.substr(call).starts_with("([")) at = call + 1;
  return at < head.size() && is_opening_bracket(head[at]) ? at : std::string_view::npos;
}

void RowReader::open_list() {
  const std::string_view head = source_.text.ahead(head_bytes);
  std::size_t start = find_bracket_list(head);
  if (start == std::string_view::npos) source_.misfit("there is no list in brackets");
  std::size_t second = skip_white_space(head, start + 1);
  if (head.substr(second).starts_with('#'))
    second = skip_white_space(head, head.find('\n', second));
  inside_list_ = second < head.size() && is_opening_bracket(head[second]);
  for (start += inside_list_ ? 1 : 0; start > 0; --start) source_.text.get();
}

int RowReader::skip_to_bracket() {
  while (true) {
    const int c = source_.text.get();
    if (c == '#') {
      source_.text.line();
    } else if (!is_blank(c) && c != ',' && c != ';') {
      return c;
    }
  }
}

bool RowReader::next_bracket(Row& row) {
  if (list_ended_) return false;
  const int first = skip_to_bracket();
  if (inside_list_ ? is_closing_bracket(first) : first == base::TextInput::end) {
    list_ended_ = true;
    const std::string_view rest = source_.text.ahead(head_bytes);
    if (rest.find_first_of("([{") != std::string_view::npos) {
      source_.misfit("a second list follows the first");
    }
    return false;
  }
  const char* const unclosed = "a bracket is never closed; the file may be truncated";
  if (first == base::TextInput::end) source_.misfit(unclosed);
  if (!is_opening_bracket(first)) source_.misfit("expected a row in brackets, such as (0, 1)");

  row.line = source_.text.line_number();
  buffer_.clear();
  bool has_comma = false;
  int quote = 0;
  for (std::size_t depth = 1;;) {
    const int c = source_.text.get();
    if (c == base::TextInput::end || buffer_.size() > base::max_line_bytes)
      source_.misfit(unclosed);
    if (quote != 0) {
      quote = c == quote ? 0 : quote;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (is_opening_bracket(c)) {
      source_.check_nesting(++depth);
    } else if (is_closing_bracket(c) && --depth == 0) {
      break;
    }
    has_comma = has_comma || (c == ',' && quote == 0 && depth == 1);
    buffer_ += static_cast<char>(c);
  }
  split_fields(buffer_, has_comma ? ',' : by_white_space, row);
  std::for_each(row.fields.begin(), row.fields.end(), unwrap_numpy_scalar);
  if (row.width() == 0) source_.misfit("a row is empty");
  return true;
}

}  // namespace misca::graph::formats
