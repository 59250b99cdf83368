#pragma once

#include <span>
#include <string_view>

#include "graph/formats/draft.hpp"
#include "graph/formats/table/layout.hpp"

namespace misca::graph::formats {

/// A value of --format. One that announces itself has `read`, one that does not has `read_table`,
/// and one with neither leaves the choice among the tables open.
struct Format {
  std::string_view name;
  std::string_view extensions;  ///< Those that name it, with spaces between.
  bool (*looks_like)(std::string_view head) = nullptr;
  void (*read)(Source&, const Emit&) = nullptr;
  bool resembles_labels = false;  ///< Its signature is words that an edge list may hold too.
  Draft (*read_table)(Source&, const Layout&) = nullptr;
  bool only_if_forced = false;
  bool holds_atoms = false;
  bool binary = false;  ///< `looks_like` judges the bytes, and not the text.
};

/// In the order in which they are tried.
std::span<const Format> all_formats();

/// Throws InputError, with the nearest name, if there is none.
const Format& format_named(std::string_view name);

/// Null for an extension that names no format, as .txt does not.
const Format* format_of_extension(std::string_view extension);

/// In lower case, without the dot, and the one before it if it is .gz or .b.
std::string extension_of(const std::string& path);

}  // namespace misca::graph::formats
