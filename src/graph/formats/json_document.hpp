#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "graph/formats/labels.hpp"

namespace misca::graph::formats {

/// Keys keep their order, which may be that of the vertices. Looking one up takes linear time.
using Json = nlohmann::ordered_json;

/// The elements of one `links` or `edges` array.
struct LinkList {
  std::vector<Edge> ends;  ///< Numbers in JsonDocument::ends.
  std::uint64_t weights = 0;
  bool only_numbers = true;
  bool mirrored = false;  ///< It came as two columns, which often list both directions.
  std::optional<std::uint64_t> faulty_line;  ///< Of the first element that is no edge.

  /// How many edges could have their weights in a list beside this one.
  std::size_t unweighted() const { return weights > 0 ? 0 : ends.size(); }
};

/// One JSON value, with keys of any letter case left as they are. As a tree, edges would take
/// thirty times the memory, so each array of them is taken apart as it is read. In its place stands
/// a binary value, whose subtype is an index into `link_lists`.
struct JsonDocument {
  /// Reads the next value. Throws InputError, naming the line.
  explicit JsonDocument(Source& source);

  void add_link(const Json& link, std::uint64_t line, LinkList& list);

  Json root;
  std::vector<LinkList> link_lists;
  LabelTable ends;
  std::vector<std::uint64_t> lines;  ///< Where each of the ends first came up.
};

/// The member with the first of these lower-case names that is there, in any letter case and with
/// any underscores, or null.
const Json* find_member(const Json& object, std::initializer_list<std::string_view> names);

/// Cytoscape wraps each node and edge in `data`.
const Json& unwrapped(const Json& item);

/// An id as a label: a string as it is, anything else as JSON. Empty for null.
std::string label_text(const Json* id);

}  // namespace misca::graph::formats
