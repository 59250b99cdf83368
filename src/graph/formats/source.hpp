#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/text_input.hpp"
#include "graph/formats/read.hpp"
#include "misca/errors.hpp"

namespace misca::graph::formats {

inline constexpr int max_nesting = 100;

/// How much of a file is looked at to tell its format.
inline constexpr std::size_t head_bytes = 1 << 18;

/// The text is not in the format that was tried. Any other InputError from a reader means that it
/// is, but is damaged or cannot be used.
struct Misfit : InputError {
  using InputError::InputError;
};

/// One file as the readers see it.
struct Source {
  base::TextInput text;
  const ReadOptions& options;
  std::string extension;  ///< In lower case, without the dot and without .gz.

  /// The user named this very format, so a reader need not doubt it.
  bool forced = false;

  /// "FILE, line N: what". Line 0 stands for the file as a whole.
  std::string message(std::uint64_t line, std::string_view what) const;

  /// These two throw, naming the line that was read last.
  [[noreturn]] void fail(std::string_view what) const;
  [[noreturn]] void misfit(std::string_view what) const;

  /// Each throws if the count is past the limit.
  Vertex checked_vertices(std::uint64_t count) const;
  std::uint64_t checked_edges(std::uint64_t count) const;
  void check_nesting(std::size_t depth) const;
};

}  // namespace misca::graph::formats
