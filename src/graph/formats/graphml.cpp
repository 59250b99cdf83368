#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>

#include "base/text.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

/// The document is held whole, in about five times its size.
constexpr std::size_t max_graphml_bytes = std::size_t{1} << 30;

/// Without a namespace prefix.
std::string_view local_name(pugi::xml_node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

struct XmlDepth : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override {
    deepest = std::max(deepest, depth());
    return true;
  }
  int deepest = 0;
};

class GraphmlReader {
 public:
  explicit GraphmlReader(Source& source)
      : source_(source), text_(source.text.rest(max_graphml_bytes)) {
    for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
      line_ends_.push_back(at);
    // pugixml neither expands declared entities nor fetches anything.
    const auto parsed = document_.load_buffer_inplace(text_.data(), text_.size(),
                                                      pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      fail_at(parsed.offset,
              fmt::format("the XML is malformed or truncated ({})", parsed.description()));
    XmlDepth depth;
    document_.traverse(depth);
    source.check_nesting(depth.deepest);
  }

  void read(const Emit& emit) {
    bool found = false;
    for (const pugi::xml_node root : document_.children()) {
      if (local_name(root) != "graphml") {
        fail_at(root.offset_debug(),
                fmt::format("this is an XML document of {}, not GraphML", excerpt(root.name())));
      }
      for (const pugi::xml_node child : root.children()) {
        if (local_name(child) == "key") note_key(child);
        if (local_name(child) != "graph") continue;
        emit(read_graph(child));
        found = true;
      }
    }
    if (!found) throw InputError(source_.message(0, "there is no <graph>"));
  }

 private:
  std::uint64_t line_at(std::ptrdiff_t offset) const {
    return std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) - line_ends_.begin() + 1;
  }

  [[noreturn]] void fail_at(std::ptrdiff_t offset, std::string_view what) const {
    throw InputError(source_.message(line_at(offset), what));
  }

  void note_key(pugi::xml_node key) {
    const std::string_view name = key.attribute("attr.name").value();
    if (is_one_of(name, {"weight", "value"})) weight_keys_.insert(key.attribute("id").value());
    if (is_one_of(name, {"name", "label"})) label_keys_.insert(key.attribute("id").value());
  }

  static pugi::xml_node data_of(pugi::xml_node item, const std::set<std::string_view>& keys) {
    return item.find_child(
        [&](pugi::xml_node data) { return keys.contains(data.attribute("key").value()); });
  }

  Draft read_graph(pugi::xml_node graph) const {
    NodeLinkBuilder builder(source_);
    builder.draft.directed = is_one_of(graph.attribute("edgedefault").value(), {"directed"});
    for (const pugi::xml_node item : graph.children()) {
      const std::string_view kind = local_name(item);
      const std::uint64_t line = line_at(item.offset_debug());
      const auto is_graph = [](pugi::xml_node child) { return local_name(child) == "graph"; };
      if (kind == "hyperedge" || kind == "graph" || !item.find_child(is_graph).empty()) {
        fail_at(item.offset_debug(),
                "hyperedges and nested graphs have no reading as a simple graph");
      }
      if (kind == "node") {
        // Ids such as n0 are serial numbers, beside which igraph and others keep the name.
        const std::string_view id = item.attribute("id").value();
        const bool serial = id.starts_with('n') && parse_count(id.substr(1));
        builder.add_node(id, serial ? data_of(item, label_keys_).child_value() : "", line);
      } else if (kind == "edge") {
        builder.add_link(item.attribute("source").value(), item.attribute("target").value(), line);
        builder.draft.directed = builder.draft.directed || item.attribute("directed").as_bool();
      }
      builder.draft.weights += data_of(item, weight_keys_).empty() ? 0 : 1;
    }
    return builder.close();
  }

  Source& source_;
  std::string text_;
  std::vector<std::uint32_t> line_ends_;
  pugi::xml_document document_;
  std::set<std::string_view> weight_keys_;
  std::set<std::string_view> label_keys_;
};

}  // namespace

bool looks_like_xml(std::string_view head) {
  const std::string start = base::lower(base::trim(head).substr(0, 100));
  return start.starts_with("<?xml") || start.starts_with("<!") || start.starts_with("<html") ||
         start.starts_with("<gexf") || (start.starts_with('<') && start.find("graphml") < 20);
}

void read_graphml(Source& source, const Emit& emit) { GraphmlReader(source).read(emit); }

}  // namespace misca::graph::formats
