#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/source.hpp"

namespace misca::graph::formats {

inline constexpr std::size_t max_columns = 1'000'000;

/// Two values of a separator that stand for more than a character.
inline constexpr char by_white_space = ' ';
inline constexpr char by_brackets = '(';  ///< Each (…), […] or {…} of a list is a row.

/// The only field of a row in brackets that holds nothing.
inline constexpr std::string_view empty_brackets = "[]";

enum class ListForm : std::uint8_t {
  bare,        ///< (0, 1) (1, 2)
  nested,      ///< [(0, 1), (1, 2)]
  flat,        ///< [0 1; 1 2]
  dictionary,  ///< {0: [1], 1: [2]}
};

struct Row {
  std::vector<std::string> fields;  ///< Trimmed and unquoted. The last is not empty.
  std::uint64_t line = 0;
  bool after_gap = false;   ///< An empty row comes before it.
  bool quoted = false;      ///< Its first field was in quotes.
  bool has_quotes = false;  ///< Any was.
  bool keyed = false;       ///< Its first field is a key in a dictionary.

  std::size_t width() const { return fields.size(); }

  /// Empty past the last field.
  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : std::string_view();
  }

  /// Whether both are the same row of a table. Rows in brackets may share a line.
  bool is(const Row& other) const { return line == other.line && fields == other.fields; }

  /// For messages.
  std::string text() const;
};

bool is_comment_line(std::string_view trimmed_line);

/// Takes lines off `text` up to one that is neither empty nor a comment. Empty at the end.
std::string_view take_data_line(std::string_view& text);

/// Splits a line into `row.fields`. Quotes and brackets keep a field together. False if a double
/// quote is left open.
bool split_fields(std::string_view line, char separator, Row& row);

/// Where a list in brackets starts in `head`, after a prefix such as `edges = np.array(`, or npos.
std::size_t find_bracket_list(std::string_view head);

/// Reads a source from its start, row by row, without comments and empty rows.
class RowReader {
 public:
  /// `indent` empty columns at the left are dropped.
  RowReader(Source& source, char separator, std::size_t indent);

  /// False at the end. Throws Mismatch if quotes or brackets do not match.
  bool next(Row& row);

  /// Comments so far that came after the first row and have no space after their sign, so that
  /// they could be rows with a label such as #tag.
  std::uint64_t tight_comments() const { return tight_comments_; }

 private:
  bool next_line(Row& row);
  bool next_bracket(Row& row);
  void open_list();
  int peek_at_item() { return source_.peek_past("#%", ",;"); }
  void read_bracket(Row& row);
  void read_dictionary_entry(Row& row);

  /// Reads into the buffer up to one of `stops` or the end of the bracket that is open, and says
  /// whether commas separate what it read.
  bool gather(std::string_view stops);
  void split_gathered(std::string_view stops, Row& row);

  Source& source_;
  char separator_;
  std::size_t indent_;
  bool started_ = false;
  ListForm form_ = ListForm::bare;
  bool list_ended_ = false;
  std::uint64_t tight_comments_ = 0;
  std::string buffer_;
};

}  // namespace misca::graph::formats
