#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/source.hpp"

namespace misca::graph::formats {

/// Walks through XML and has pugixml parse one element at a time, as the tree of a whole graph
/// would take several times the size of its file. pugixml neither expands declared entities nor
/// fetches anything. A node lasts until the next call. Throws InputError, naming the line.
class XmlStream {
 public:
  explicit XmlStream(Source& source) : source_(source) {}

  /// Moves to the start tag of the next child of the element that was entered last, or of the
  /// document. After the last child it leaves that element and gives false.
  bool next_child();

  /// The child's name without a namespace prefix, and its line.
  std::string_view name() const;
  std::uint64_t line() const { return line_; }

  /// One of these two must follow next_child(). enter() gives the child with its attributes only.
  pugi::xml_node enter();
  pugi::xml_node take();

 private:
  enum class Tag : std::uint8_t { none, start, end, empty };

  /// Appends to the text up to the end of the next tag.
  Tag read_tag();
  char read_character();
  void read_through(std::string_view end);
  pugi::xml_node parse();
  [[noreturn]] void fail(std::string_view why) const;

  Source& source_;
  std::string text_;
  std::size_t tag_start_ = 0;
  Tag tag_ = Tag::none;
  std::uint64_t line_ = 0;
  std::vector<std::string> entered_;  ///< Names. That of an element without an end tag is empty.
  pugi::xml_document document_;
};

/// Without a namespace prefix.
inline std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

}  // namespace misca::graph::formats
