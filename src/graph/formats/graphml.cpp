#include <map>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/xml.hpp"

namespace misca::graph::formats {
namespace {

/// The depths are those of graphml, graph or key, node or edge, and data.
class GraphmlReader final : public XmlHandler {
 public:
  GraphmlReader(Source& source, const Emit& emit) : source_(source), emit_(emit) {}

  void open(const XmlTag& tag, std::size_t depth) override {
    if (depth == 1 && tag.name != "graphml")
      source_.fail("this is an XML document of {}, not GraphML", excerpt(tag.name));
    if (depth == 1) defaults_.clear();
    if (depth == 2) node_key_ = tag.name == "key" ? note_key(tag) : "";
    in_default_ = !node_key_.empty() && tag.name == "default";
    if (depth == 2 && tag.name == "graph")
      graph_.emplace(source_).draft.directed = is_one_of(tag["edgedefault"], {"directed"});
    if (graph_ && depth > 4 && tag.name == "Geometry") {  // As yEd draws a node.
      for (const char* axis : {"x", "y"}) item_.drawn.take(axis, tag[axis]);
    }
    if (!graph_ || depth < 3 || depth > 4) return;
    if (tag.name == "graph" || (depth == 3 && tag.name == "hyperedge"))
      source_.fail("hyperedges and nested graphs have no reading as a simple graph");
    data_name_ = tag.name == "data" ? name_of_key(tag["key"]) : "";
    if (depth == 4) return;
    item_ = {.line = source_.text.line_number()};
    if (tag.name == "node") item_.id = tag["id"];
    if (tag.name != "edge") return;
    graph_->add_link(tag["source"], tag["target"], item_.line);
    if (tag["directed"].find_first_of("1tTyY") == 0) graph_->draft.directed = true;
  }

  void close(std::string_view text, std::size_t depth) override {
    if (std::exchange(in_default_, false) && (names_weight(node_key_) || position_key(node_key_)))
      defaults_[node_key_] = text;
    if (!graph_) return;
    if (depth == 4) {
      if (is_one_of(data_name_, {"name", "label"}) && !item_.label) item_.label = text;
      if (item_.id) item_.place.take(data_name_, text);
      if (item_.id && names_weight(data_name_)) {
        item_.weight.append(text) += ' ';
      } else if (is_one_of(data_name_, {"weight", "value"})) {
        item_.drops_weight = true;
      }
    } else if (depth == 3) {
      graph_->draft.dropped_weights += item_.drops_weight ? 1 : 0;
      if (!item_.id) return graph_->add_attribute(data_name_, text);
      for (const auto& [name, value] : defaults_) {
        item_.place.take(name, value);
        if (item_.weight.empty() && names_weight(name)) item_.weight = value;
      }
      // Ids such as n0 are serial numbers, beside which igraph and others keep the name.
      const bool serial = item_.id->starts_with('n') && parse_count(item_.id->substr(1));
      graph_->add_node(*item_.id, serial ? item_.label.value_or("") : "", item_.weight, item_.line,
                       item_.place.position() ? item_.place : item_.drawn);
    } else if (depth == 2) {
      emit_(graph_->close());
      graph_.reset();
      found_graph = true;
    }
  }

  bool found_graph = false;

 private:
  struct Item {
    std::uint64_t line = 0;
    std::optional<std::string> id;  ///< If it is a node.
    std::optional<std::string> label;
    std::string weight;  ///< Of a node. Several are joined, and so make no number.
    bool drops_weight = false;
    NodePosition place;
    NodePosition drawn;  ///< It counts if there is no other.
  };

  /// A key without a name goes by its id, if that is one that we know.
  std::string name_of_key(const std::string& id) const {
    const auto key = key_names_.find(id);
    if (key != key_names_.end() && !key->second.empty()) return key->second;
    return names_weight(id) || position_key(id) ? id : "";
  }

  /// The name of the key if it is one of nodes, and otherwise nothing.
  std::string note_key(const XmlTag& key) {
    const std::string name = key_names_[key["id"]] = key["attr.name"];
    if (!is_one_of(key["for"], {"node", "all", ""})) return "";
    return name.empty() ? key["id"] : name;
  }

  Source& source_;
  const Emit& emit_;
  std::map<std::string, std::string> key_names_;  ///< By id.
  std::optional<NodeLinkBuilder> graph_;
  Item item_;
  std::string data_name_;
  std::map<std::string, std::string> defaults_;  ///< Of the nodes, by the name of the key.
  std::string node_key_;                         ///< The one that is open.
  bool in_default_ = false;
};

}  // namespace

bool looks_like_xml(std::string_view head) {
  const std::string start = base::lower(base::trim(head).substr(0, 100));
  return start.starts_with("<?xml") || start.starts_with("<!") || start.starts_with("<html") ||
         start.starts_with("<gexf") || (start.starts_with('<') && start.find("graphml") < 20);
}

void read_graphml(Source& source, const Emit& emit) {
  GraphmlReader reader(source, emit);
  read_xml(source, reader);
  if (!reader.found_graph) source.fail_at(0, "there is no <graph>");
}

}  // namespace misca::graph::formats
