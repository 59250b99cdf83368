#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "base/text.hpp"

// The small pieces of text that every format is made of.
namespace misca::graph::formats {

inline bool is_blank(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(int c) { return c >= '0' && c <= '9'; }
inline bool is_letter(int c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_name_character(int c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; }
inline bool is_opening_bracket(int c) { return c == '(' || c == '[' || c == '{'; }
inline bool is_closing_bracket(int c) { return c == ')' || c == ']' || c == '}'; }

/// Whether it is a sign between the ends of an edge, as in `a -- b`.
inline bool is_arrow(std::string_view word) {
  return word == "-" || word == "–" || word == "--" || word == "->" || word == "<->";
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool has_balanced_brackets(std::string_view text);

/// As #REF! is.
bool is_spreadsheet_error(std::string_view cell);

/// Whether a spreadsheet would compute the text, once any apostrophes before it are gone. Such a
/// label is written with one apostrophe more, and read with one less.
bool could_be_formula(std::string_view text);

/// The length of the comment at the front of program text, or 0: from # or % to the end of the
/// line, or (* … *).
std::size_t comment_length(std::string_view text);

/// Without the white space and the comments at its front.
std::string_view past_comments(std::string_view text);

/// Takes the next run of characters other than white space off `text`. Empty at the end.
std::string_view take_word(std::string_view& text);

/// Takes the next line off `text`, and trims it.
std::string_view take_line(std::string_view& text);

/// The value of a run of digits. One too large for 64 bits gives the largest value, which is past
/// every limit.
std::optional<std::uint64_t> parse_count(std::string_view word);

/// A finite number, which may have a decimal comma or a typographic minus.
std::optional<double> parse_number(std::string_view word);

/// The same as parse_count, also for 3.0 and 3e+00, as NumPy and spreadsheets write a count.
std::optional<std::uint64_t> parse_whole(std::string_view word);

/// A whole number as a label: 3 for 3.0.
std::optional<std::string> whole_number_text(double value);

/// Whether it is digits, after a minus sign or none.
bool is_integer(std::string_view word);

/// Whether it is one of the lower-case `choices`, in any letter case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);

/// Lower-case letters and digits only: "Source ID" gives "sourceid".
std::string plain_name(std::string_view heading);

/// For messages: in quotes, shortened, and safe on a terminal.
std::string excerpt(std::string_view text);

using base::counted;

}  // namespace misca::graph::formats
