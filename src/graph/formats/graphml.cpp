#include <map>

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
    if (depth == 2 && tag.name == "key") key_names_[tag["id"]] = tag["attr.name"];
    if (depth == 2 && tag.name == "graph")
      graph_.emplace(source_).draft.directed = is_one_of(tag["edgedefault"], {"directed"});
    if (!graph_ || depth < 3 || depth > 4) return;
    if (tag.name == "graph" || (depth == 3 && tag.name == "hyperedge"))
      source_.fail("hyperedges and nested graphs have no reading as a simple graph");
    if (depth == 4) {
      const auto key = key_names_.find(tag["key"]);
      data_name_ = key == key_names_.end() ? "" : key->second;
      return;
    }
    item_ = {.line = source_.text.line_number()};
    if (tag.name == "node") item_.id = tag["id"];
    if (tag.name != "edge") return;
    graph_->add_link(tag["source"], tag["target"], item_.line);
    if (tag["directed"].find_first_of("1tTyY") == 0) graph_->draft.directed = true;
  }

  void close(std::string_view text, std::size_t depth) override {
    if (!graph_) return;
    if (depth == 4) {
      if (is_one_of(data_name_, {"name", "label"}) && !item_.label) item_.label = text;
      item_.weighted = item_.weighted || is_one_of(data_name_, {"weight", "value"});
    } else if (depth == 3) {
      graph_->draft.dropped_weights += item_.weighted ? 1 : 0;
      if (!item_.id) return;
      // Ids such as n0 are serial numbers, beside which igraph and others keep the name.
      const bool serial = item_.id->starts_with('n') && parse_count(item_.id->substr(1));
      graph_->add_node(*item_.id, serial ? item_.label.value_or("") : "", item_.line);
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
    bool weighted = false;
  };

  Source& source_;
  const Emit& emit_;
  std::map<std::string, std::string> key_names_;  ///< By id.
  std::optional<NodeLinkBuilder> graph_;
  Item item_;
  std::string data_name_;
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
