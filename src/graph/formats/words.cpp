#include "graph/formats/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.hpp"

namespace misca::graph::formats {

std::size_t comment_length(std::string_view text) {
  if (text.starts_with('#') || text.starts_with('%')) return std::min(text.find('\n'), text.size());
  return text.starts_with("(*") ? std::min(text.find("*)", 2), text.size() - 2) + 2 : 0;
}

std::string_view past_comments(std::string_view text) {
  while (!text.empty() && (is_blank(text[0]) || comment_length(text) > 0))
    text.remove_prefix(std::max<std::size_t>(comment_length(text), 1));
  return text;
}

std::string_view take_word(std::string_view& text) {
  const auto first = std::find_if_not(text.begin(), text.end(), is_blank);
  const auto last = std::find_if(first, text.end(), is_blank);
  text = {last, text.end()};
  return {first, last};
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return base::trim(line);
}

std::optional<std::uint64_t> parse_count(std::string_view word) {
  if (word.empty()) return std::nullopt;
  constexpr std::uint64_t largest = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t value = 0;
  for (const char c : word) {
    if (!is_digit(c)) return std::nullopt;
    value = value >= largest / 10 ? largest : 10 * value + (c - '0');
  }
  return value;
}

std::optional<double> parse_number(std::string_view word) {
  if (const auto value = base::parse_real(word)) return value;
  constexpr std::string_view typographic_minus = "−";
  const bool typographic = word.starts_with(typographic_minus);
  if (!typographic && word.find(',') == std::string_view::npos) return std::nullopt;
  std::string plain(word);
  if (typographic) plain.replace(0, typographic_minus.size(), "-");
  if (plain.ends_with(',') || plain.starts_with(',')) return std::nullopt;
  std::ranges::replace(plain, ',', '.');
  return base::parse_real(plain);
}

std::optional<std::string> whole_number_text(double value) {
  if (value != std::floor(value) || std::abs(value) >= 0x1p53) return std::nullopt;
  return std::to_string(static_cast<std::int64_t>(value));
}

std::optional<std::uint64_t> parse_whole(std::string_view word) {
  if (const auto count = parse_count(word)) return count;
  return parse_count(whole_number_text(parse_number(word).value_or(-1)).value_or(""));
}

bool is_integer(std::string_view word) {
  if (word.starts_with('-')) word.remove_prefix(1);
  return !word.empty() && std::ranges::all_of(word, is_digit);
}

bool has_balanced_brackets(std::string_view text) {
  return std::ranges::count_if(text, is_opening_bracket) ==
         std::ranges::count_if(text, is_closing_bracket);
}

bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') &&
         is_one_of(cell.substr(0, cell.find_first_of(",;\t ")),
                   {"#n/a", "#ref!", "#value!", "#div/0!", "#name?", "#num!"});
}

bool could_be_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && !is_integer(text) &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  const auto same = [](char typed, char lower) {
    return (typed >= 'A' && typed <= 'Z' ? typed - 'A' + 'a' : typed) == lower;
  };
  return std::ranges::any_of(choices, [&](std::string_view choice) {
    return std::equal(word.begin(), word.end(), choice.begin(), choice.end(), same);
  });
}

std::string plain_name(std::string_view heading) {
  std::string name = base::lower(heading);
  std::erase_if(name, [](char c) { return !is_letter(c) && !is_digit(c); });
  return name;
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  return fmt::format("'{}{}'", base::printable(text.substr(0, length)),
                     length < text.size() ? "…" : "");
}

}  // namespace misca::graph::formats
