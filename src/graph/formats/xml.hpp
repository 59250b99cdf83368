#pragma once

#include <string>
#include <string_view>

#include "graph/formats/source.hpp"

namespace misca::graph::formats {

struct XmlTag {
  std::string_view name;    ///< Without a namespace prefix.
  const char** attributes;  ///< Names and values in turn, as expat has them.

  /// The value of an attribute. Empty if there is none.
  std::string operator[](std::string_view attribute) const;
};

/// Takes the elements of a document as they are read. The root has depth 1.
struct XmlHandler {
  virtual ~XmlHandler() = default;
  virtual void open(const XmlTag& tag, std::size_t depth) = 0;

  /// `text` is what the element holds, if it holds no others.
  virtual void close(std::string_view text, std::size_t depth) = 0;
};

/// Streams the documents of a source through expat, which never sees a DOCTYPE, and so expands no
/// declared entity and fetches nothing. Throws InputError, naming the line.
void read_xml(Source& source, XmlHandler& handler);

/// Resolves &amp; and its four fellows, and characters by number. Any other & stays as it is.
std::string unescape_markup(std::string_view text);

}  // namespace misca::graph::formats
