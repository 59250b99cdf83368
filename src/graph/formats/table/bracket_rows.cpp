#include <algorithm>

#include "base/text.hpp"
#include "graph/formats/table/rows.hpp"
#include "graph/formats/words.hpp"

// Rows as programs print them: [(0, 1), (1, 2)], [[0 1] [1 2]], [0 1; 1 2], {'a': (0, 5)}.
namespace misca::graph::formats {
namespace {

constexpr std::string_view unclosed_bracket =
    "a bracket is never closed; the file may be truncated";

std::size_t name_length(std::string_view text) {
  return std::ranges::find_if_not(text, is_name_character) - text.begin();
}

/// The length of `array(` at the front of `array([0, 5])`, or 0.
std::size_t call_length(std::string_view text) {
  const std::size_t name = name_length(text);
  const std::string_view rest = text.substr(name);
  return name > 0 && (rest.starts_with("([") || rest.starts_with("({")) ? name + 1 : 0;
}

/// NumPy 2 prints an integer in a tuple as np.int64(3), and Mathematica 1e-6 as 1.*^-6.
void respell_number(std::string& field) {
  const std::size_t open = field.find('(');
  if (field.starts_with("np.") && open != std::string::npos && field.ends_with(')')) {
    field = field.substr(open + 1, field.size() - open - 2);
  }
  const std::size_t power = field.find("*^");
  if (power != std::string::npos && parse_number(field.substr(0, power)))
    field.replace(power, 2, "e");
}

/// `inside` follows the opening bracket.
ListForm list_form(char bracket, std::string_view inside) {
  const std::string_view first = inside.substr(0, inside.find_first_of("([{)]}"));
  if (bracket == '{' && first.find(':') < first.find(',')) return ListForm::dictionary;
  if ((!inside.empty() && is_opening_bracket(inside[0])) || call_length(inside) > 0)
    return ListForm::nested;
  const std::string_view row = first.substr(0, first.find_first_of(";\n"));
  const bool flat = bracket == '[' && !base::trim(first.substr(row.size())).empty() &&
                    !base::trim(row).ends_with(',');
  return flat ? ListForm::flat : ListForm::bare;
}

}  // namespace

std::size_t find_bracket_list(std::string_view head) {
  std::string_view rest = past_comments(head);
  const std::string_view past_name = past_comments(rest.substr(name_length(rest)));
  if (past_name.starts_with('=')) rest = past_comments(past_name.substr(1));
  rest.remove_prefix(call_length(rest));
  const bool opens = !rest.empty() && is_opening_bracket(rest[0]);
  return opens ? head.size() - rest.size() : std::string_view::npos;
}

void RowReader::open_list() {
  const std::string_view head = source_.text.ahead(head_bytes);
  std::size_t start = find_bracket_list(head);
  if (start == std::string_view::npos) source_.fail<Mismatch>("there is no list in brackets");
  form_ = list_form(head[start], past_comments(head.substr(start + 1)));
  for (start += form_ == ListForm::bare ? 0 : 1; start > 0; --start) source_.text.get();
}

bool RowReader::gather(std::string_view stops) {
  buffer_.clear();
  bool has_comma = false;
  int quote = 0;
  for (std::size_t depth = 0;; buffer_ += static_cast<char>(source_.text.get())) {
    const int c = source_.text.peek();
    if (c == base::TextInput::end || buffer_.size() > base::max_line_bytes)
      source_.fail<Mismatch>(unclosed_bracket);
    if (quote != 0) {
      quote = c == quote ? 0 : quote;
    } else if (depth == 0 && (is_closing_bracket(c) || stops.find(c) != std::string_view::npos)) {
      return has_comma;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (is_opening_bracket(c)) {
      source_.check_nesting(++depth);
    } else if (is_closing_bracket(c)) {
      --depth;
    }
    has_comma = has_comma || (c == ',' && quote == 0 && depth == 0);
  }
}

void RowReader::split_gathered(std::string_view stops, Row& row) {
  const bool has_comma = gather(stops);
  split_fields(buffer_, has_comma ? ',' : by_white_space, row);
  std::ranges::for_each(row.fields, respell_number);
}

void RowReader::read_bracket(Row& row) {
  base::TextInput& text = source_.text;
  const std::size_t call = call_length(text.ahead(20));
  for (std::size_t i = 0; i < call; ++i) text.get();
  if (!is_opening_bracket(text.get()))
    source_.fail<Mismatch>("expected a row in brackets, such as (0, 1)");
  split_gathered("", row);
  text.get();
  if (call > 0) gather(""), text.get();
}

void RowReader::read_dictionary_entry(Row& row) {
  split_gathered(":", row);
  if (row.width() != 1 || source_.text.get() != ':')
    source_.fail<Mismatch>("expected a key and a colon");
  std::string key = std::move(row.fields[0]);
  peek_at_item();
  read_bracket(row);
  row.fields.insert(row.fields.begin(), std::move(key));
  row.keyed = true;
}

bool RowReader::next_bracket(Row& row) {
  if (list_ended_) return false;
  const int first = peek_at_item();
  if (form_ == ListForm::bare ? first == base::TextInput::end : is_closing_bracket(first)) {
    list_ended_ = true;
    if (std::ranges::any_of(source_.text.ahead(head_bytes), is_opening_bracket))
      source_.fail<Mismatch>("a second list follows the first");
    return false;
  }
  if (first == base::TextInput::end) source_.fail<Mismatch>(unclosed_bracket);
  row.line = source_.text.next_line_number();
  if (form_ == ListForm::dictionary) {
    read_dictionary_entry(row);
  } else if (form_ == ListForm::flat) {
    split_gathered(";\n%", row);
  } else {
    read_bracket(row);
  }
  if (row.width() == 0) row.fields.emplace_back(empty_brackets);
  return true;
}

}  // namespace misca::graph::formats
