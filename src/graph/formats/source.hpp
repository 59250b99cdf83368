#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "base/text_input.hpp"
#include "graph/formats/read.hpp"
#include "graph/formats/words.hpp"
#include "misca/errors.hpp"

namespace misca::graph::formats {

inline constexpr int max_nesting = 100;

/// How much of a file is looked at to tell its format.
inline constexpr std::size_t head_bytes = 1 << 18;

/// Of a binary file, which is held whole.
inline constexpr std::size_t max_binary_bytes = std::size_t{1} << 30;

/// The text is not in the format that was tried. Any other InputError from a reader means that it
/// is, but is damaged or cannot be used.
struct Mismatch : InputError {
  using InputError::InputError;
};

struct Warning {
  std::uint64_t line = 0;  ///< 0 stands for the file as a whole.
  std::string text;
};

/// One file as the readers see it.
struct Source {
  base::TextInput text;
  const ReadOptions& options;
  std::string extension;  ///< In lower case, without the dot and without .gz.

  /// The user named this very format, so a reader need not doubt it.
  bool forced = false;

  /// A text in memory that stands in for this file. `remark` follows its name in messages.
  Source with_text(std::string content, const std::string& remark = "") const {
    return {base::TextInput(base::ByteInput(text.name() + remark, std::move(content))), options, "",
            forced};
  }

  std::string whole_bytes() {
    std::string bytes = text.first_bytes(max_binary_bytes + 1);
    if (bytes.size() > max_binary_bytes)
      fail_at(0, "it is longer than the limit of {}", base::format_bytes(max_binary_bytes));
    return bytes;
  }

  /// "FILE, line N: what". Line 0 stands for the file as a whole.
  std::string message(std::uint64_t line, std::string_view what) const {
    return fmt::format("{}{}: {}", text.name(), line == 0 ? "" : fmt::format(", line {}", line),
                       what);
  }

  template <class Error = InputError, class... Values>
  [[noreturn]] void fail_at(std::uint64_t line, fmt::format_string<Values...> what,
                            Values&&... values) const {
    throw Error(message(line, fmt::format(what, std::forward<Values>(values)...)));
  }

  /// At the line that was read last.
  template <class Error = InputError, class... Values>
  [[noreturn]] void fail(fmt::format_string<Values...> what, Values&&... values) const {
    fail_at<Error>(text.line_number(), what, std::forward<Values>(values)...);
  }

  /// The file is damaged if it is `surely` in the format that is tried, and otherwise in another.
  [[noreturn]] void reject(bool surely, std::string_view what) const {
    if (surely) fail("{}", what);
    fail<Mismatch>("{}", what);
  }

  // Each throws if the count is past the limit.
  Vertex checked_vertices(std::uint64_t count) const {
    if (count > options.vertex_limit)
      fail("the graph has more vertices than the limit of {}", options.vertex_limit);
    return static_cast<Vertex>(count);
  }
  std::uint64_t checked_edges(std::uint64_t count) const {
    if (count > options.edge_limit)
      fail("the graph has more edges than the limit of {}", options.edge_limit);
    return count;
  }
  void check_nesting(std::size_t depth) const {
    if (depth > max_nesting) fail("the nesting is deeper than the limit of {}", max_nesting);
  }

  /// The number of a vertex, from `first` to `last`.
  Vertex vertex_number(std::string_view word, Vertex first, Vertex last, bool surely = true) const {
    const auto number = parse_whole(word);
    if (!number || *number < first || *number > last)
      reject(surely, fmt::format("{} is none of the vertices 1 to {}", excerpt(word), last));
    return static_cast<Vertex>(*number);
  }

  /// The next character past the `separators`, white space, and lines after a comment sign.
  int peek_past(std::string_view comment_signs, std::string_view separators = "") {
    while (true) {
      const int c = text.peek();
      const bool comment = std::ranges::count(comment_signs, c) > 0;
      if (!comment && !is_blank(c) && std::ranges::count(separators, c) == 0) return c;
      comment ? void(text.line()) : void(text.get());
    }
  }
};

}  // namespace misca::graph::formats
