#include <fmt/core.h>

#include <set>

#include "base/text.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/xml_stream.hpp"

namespace misca::graph::formats {
namespace {

class GraphmlReader {
 public:
  explicit GraphmlReader(Source& source) : source_(source), xml_(source) {}

  void read(const Emit& emit) {
    bool found = false;
    while (xml_.next_child()) {
      if (xml_.name() != "graphml")
        source_.fail(
            fmt::format("this is an XML document of {}, not GraphML", excerpt(xml_.name())));
      xml_.enter();
      while (xml_.next_child()) {
        if (xml_.name() == "graph") {
          emit(read_graph());
          found = true;
        } else if (const pugi::xml_node child = xml_.take(); local_name(child.name()) == "key") {
          note_key(child);
        }
      }
    }
    if (!found) throw InputError(source_.message(0, "there is no <graph>"));
  }

 private:
  using Keys = std::set<std::string, std::less<>>;

  void note_key(pugi::xml_node key) {
    const std::string_view name = key.attribute("attr.name").value();
    if (is_one_of(name, {"weight", "value"})) weight_keys_.insert(key.attribute("id").value());
    if (is_one_of(name, {"name", "label"})) label_keys_.insert(key.attribute("id").value());
  }

  static pugi::xml_node data_of(pugi::xml_node item, const Keys& keys) {
    return item.find_child(
        [&](pugi::xml_node data) { return keys.contains(data.attribute("key").value()); });
  }

  Draft read_graph() {
    NodeLinkBuilder builder(source_);
    builder.draft.directed = is_one_of(xml_.enter().attribute("edgedefault").value(), {"directed"});
    while (xml_.next_child()) {
      const pugi::xml_node item = xml_.take();
      const std::string_view kind = local_name(item.name());
      const std::uint64_t line = xml_.line();
      const auto is_graph = [](pugi::xml_node child) {
        return local_name(child.name()) == "graph";
      };
      if (kind == "hyperedge" || kind == "graph" || !item.find_child(is_graph).empty()) {
        throw InputError(source_.message(
            line, "hyperedges and nested graphs have no reading as a simple graph"));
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
  XmlStream xml_;
  Keys weight_keys_;
  Keys label_keys_;
};

}  // namespace

bool looks_like_xml(std::string_view head) {
  const std::string start = base::lower(base::trim(head).substr(0, 100));
  return start.starts_with("<?xml") || start.starts_with("<!") || start.starts_with("<html") ||
         start.starts_with("<gexf") || (start.starts_with('<') && start.find("graphml") < 20);
}

void read_graphml(Source& source, const Emit& emit) { GraphmlReader(source).read(emit); }

}  // namespace misca::graph::formats
