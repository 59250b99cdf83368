#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/detect.hpp"
#include "graph/formats/json_atoms.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

const Json* find_links(const Json& value) {
  return find_member(value, {"links", "edges", "edge_list", "edge_index"});
}

/// A list of lists of plain values.
bool is_table(const Json& value) {
  const auto is_row = [](const Json& row) {
    return row.is_array() && std::ranges::all_of(row, &Json::is_primitive);
  };
  return value.is_array() && std::ranges::all_of(value, is_row) &&
         !std::ranges::all_of(value, &Json::empty);
}

/// A table under a key that tells its format, with that format. It is empty if the key has two.
std::pair<const Json*, std::string_view> find_table(const Json& value) {
  for (const auto& [table, format] :
       {std::pair(find_member(value, {"adjacency_matrix", "adj_matrix", "matrix"}), "matrix"),
        {find_member(value, {"neighbours", "neighbors", "adjacency_list", "adj_list"}),
         "neighbours"},
        {find_member(value, {"mask", "occupation", "occupancy", "occupied"}), "mask"},
        {find_member(value, {"adjacency", "adj"}), ""}}) {
    if (table != nullptr && is_table(*table)) return {table, format};
  }
  return {};
}

/// Whether an object has edges or atoms, at any depth.
bool holds_graph(const Json& value) {
  const auto is_list = [](const Json* member) {
    return member != nullptr && (member->is_binary() || member->is_structured());
  };
  return value.is_object() &&
         (is_list(find_links(value)) || is_list(find_points(value)) ||
          find_table(value).first != nullptr || std::ranges::any_of(value, holds_graph));
}

class JsonGraphs {
 public:
  JsonGraphs(const Source& source, JsonDocument& document) : source_(source), document_(document) {}

  /// Emits the graph that the value is, or those that it lists.
  void read(const Json& value, const Emit& emit, const WeightList& outer = {}) const {
    const WeightList weights = outer.within(value);
    const Json* nodes =
        find_member(value, {"nodes", "vertices", "n", "num_nodes", "num_vertices", "n_nodes",
                            "n_vertices", "node_count", "vertex_count", "number_of_nodes",
                            "number_of_vertices", "num_qubits", "n_qubits"});
    const Json* links = find_links(value);
    const Json* points = find_points(value);
    const bool unjoined = links == nullptr || (links->is_binary() && list_of(*links).ends.empty());
    if (const Json* adjacency = find_member(value, {"adjacency"});
        adjacency && nodes && unjoined && !is_table(*adjacency)) {
      emit(read_adjacency(value, *nodes, *adjacency, weights));
    } else if (nodes && unjoined && (source_.options.radius || !links) && has_positions(*nodes)) {
      emit(join_atoms(json_nodes_as_atoms(value, *nodes, weights, source_), source_));
    } else if (links != nullptr) {
      const Json transposed = points == nullptr ? Json() : points_of_axes(*points);
      if (!transposed.is_null()) points = &transposed;
      // Positions, or PyTorch Geometric's features x, are all that tells of nodes without edges.
      const Json* listed = points != nullptr ? points : find_member(value, {"x"});
      const Json count = listed != nullptr && listed->is_array() ? Json(listed->size()) : Json();
      const bool named = listed != nullptr && listed->is_array() && !listed->empty() &&
                         find_member(listed->front(), {"id", "name", "label"}) != nullptr;
      if (nodes == nullptr) nodes = count.is_null() || named ? points : &count;
      emit(read_node_link(value, nodes, points, *links, weights));
    } else if (const auto [table, format] = find_table(value);
               table != nullptr && (points == nullptr || !source_.options.radius)) {
      emit(read_inner_table(source_, table->dump(), format));
    } else if (value.is_array() && !value.empty() && find_member(value[0], {"source", "from"})) {
      LinkList list;
      for (const Json& link : value) document_.add_link(link, 0, list);
      emit(read_bare_links(list, {}));
    } else if (const Json records = records_of_columns(value); !records.is_null()) {
      read(records, emit, find_member(value, {"weight"}) == nullptr ? weights : WeightList());
    } else if (is_neighbour_dictionary(value) && !source_.options.radius) {
      emit(read_neighbour_dictionary(value));
    } else if (auto atoms = json_atoms(value, outer, source_)) {
      emit(join_atoms(std::move(*atoms), source_));
    } else if (const Json* inner = find_member(value, {"graphs", "elements", "graph"})) {
      read(*inner, emit, weights);
    } else if (value.is_array() && !value.empty() && value[0].is_object()) {
      for (const Json& element : value) read(element, emit);
    } else if (value.is_object() && std::ranges::any_of(value, holds_graph)) {
      for (const Json& member : value) {
        if (holds_graph(member)) read(member, emit, weights);
      }
    } else {
      source_.fail_at<Mismatch>(
          0, "the JSON holds neither 'nodes' and 'links' nor positions of atoms");
    }
  }

 private:
  const LinkList& list_of(const Json& links) const {
    if (!links.is_binary()) source_.fail_at(0, "the edges are no list");
    const LinkList& list = document_.link_lists[links.get_binary().subtype()];
    if (list.faulty_line) source_.fail_at(*list.faulty_line, "an edge needs a source and a target");
    return list;
  }

  static bool has_positions(const Json& nodes) {
    return nodes.is_structured() && !nodes.empty() && nodes.front().is_structured() &&
           json_position(nodes.front()).position();
  }

  static std::string id_of(const Json& node) {
    return label_text(
        node.is_object() ? find_member(unwrapped(node), {"id", "key", "name", "label"}) : &node);
  }

  /// The ids of nodes that are given as a list, as a dictionary or by their number.
  std::vector<std::string> node_ids(const Json& nodes) const {
    std::vector<std::string> ids;
    if (const auto count = nodes.is_primitive() ? parse_count(label_text(&nodes)) : std::nullopt) {
      ids.resize(source_.checked_vertices(*count));
    } else if (nodes.is_structured()) {
      for (auto node = nodes.begin(); node != nodes.end(); ++node)
        ids.push_back(nodes.is_object() ? node.key() : id_of(*node));
    } else {
      source_.fail_at(0, "the nodes are no list");
    }
    const bool anonymous = std::ranges::all_of(ids, &std::string::empty);
    for (std::size_t i = 0; i < ids.size() && anonymous; ++i) ids[i] = std::to_string(i);
    return ids;
  }

  /// Whether links give places in the list of nodes, as d3 and NetworkX 1 have it, and not ids.
  bool links_by_place(const LinkList& list, const std::vector<std::string>& ids,
                      bool has_id_key) const {
    if (!list.only_numbers) return false;
    LabelTable known(source_);
    for (const std::string& id : ids) known.add(id);
    bool all_ids = true;
    for (const auto& [u, v] : list.ends) {
      for (const std::string_view end : {document_.ends[u], document_.ends[v]}) {
        if (parse_count(end).value_or(ids.size()) >= ids.size()) return false;
        all_ids = all_ids && known.find(end);
      }
    }
    return !(all_ids && has_id_key);
  }

  void add_nodes(NodeLinkBuilder& builder, const Json& graph, const Json& nodes, const Json* points,
                 const std::vector<std::string>& ids, bool by_place, const WeightList& weights,
                 std::size_t bare_edges) const {
    const std::vector<std::string> listed =
        weights.yielding_to(nodes).texts(ids, bare_edges, source_, builder.draft.weights);
    const std::vector<const Json*> beside = points_by_node(points, ids, builder.draft);
    auto next = nodes.begin();
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Json* node = nodes.is_structured() ? &*next++ : nullptr;
      // A list that links name is an id, as the sites of NetworkX's grids are.
      const bool may_be_point =
          node != nullptr &&
          (node->is_object() || (node->is_array() && (by_place || nodes.is_object())));
      const Json* point = !beside.empty() ? beside[i] : may_be_point ? node : nullptr;
      builder.add_node(by_place ? std::to_string(i) : ids[i], by_place ? ids[i] : "",
                       !listed.empty()   ? listed[i]
                       : node != nullptr ? own_weight(*node)
                                         : "",
                       0, point != nullptr ? json_position(*point) : NodePosition());
    }
    const Json* directed = find_member(graph, {"directed"});
    builder.draft.directed = directed != nullptr && *directed == true;
    builder.add_attribute("unit", label_text(find_attribute(graph, {"unit", "units"})));
    builder.draft.keeps_order = keeps_order(graph);
  }

  /// Of a list in the order of the nodes, or a dictionary by their ids.
  std::vector<const Json*> points_by_node(const Json* points, const std::vector<std::string>& ids,
                                          Draft& draft) const {
    if (points == nullptr || !points->is_structured()) return {};
    if (points->size() != ids.size()) {
      draft.warn(0, "dropped {} for {}", counted(points->size(), "position"),
                 counted(ids.size(), "vertex"));
      return {};
    }
    LabelTable keys(source_);
    std::vector<const Json*> listed;
    for (auto point = points->begin(); point != points->end(); ++point) {
      if (points->is_object()) keys.add(point.key());
      listed.push_back(&*point);
    }
    if (points->is_array()) return listed;
    std::vector<const Json*> ordered;
    for (const std::string& id : ids) {
      const std::optional<Vertex> key = keys.find(id);
      ordered.push_back(key ? listed[*key] : nullptr);
    }
    return ordered;
  }

  Draft read_node_link(const Json& graph, const Json* nodes, const Json* points, const Json& links,
                       const WeightList& weights) const {
    const LinkList& list = list_of(links);
    if (nodes == nullptr) return read_bare_links(list, weights);
    std::vector<std::string> ids = node_ids(*nodes);
    const auto names_zero = [&](Edge e) {
      return document_.ends[e.first] == "0" || document_.ends[e.second] == "0";
    };
    if (nodes->is_primitive() && !links_by_place(list, ids, false) &&
        std::ranges::none_of(list.ends, names_zero)) {
      for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = std::to_string(i + 1);
    }
    const bool has_id_key = !nodes->is_array() || nodes->empty() || !nodes->front().is_object() ||
                            find_member(unwrapped(nodes->front()), {"id", "key"}) != nullptr;
    const bool by_place = links_by_place(list, ids, has_id_key);
    NodeLinkBuilder builder(source_);
    add_nodes(builder, graph, *nodes, points, ids, by_place, weights, list.unweighted());
    builder.draft.dropped_weights += list.weights;
    builder.draft.mirrored = list.mirrored;
    if (by_place && has_id_key) {
      builder.draft.warn(0,
                         "the links match no ids, and were taken for places in the list of nodes");
    }
    for (const auto& [u, v] : list.ends) {
      builder.add_link(document_.ends[u], document_.ends[v],
                       std::max(document_.lines[u], document_.lines[v]));
    }
    return builder.close();
  }

  /// NetworkX's adjacency_data.
  Draft read_adjacency(const Json& graph, const Json& nodes, const Json& adjacency,
                       const WeightList& weights) const {
    const std::vector<std::string> ids = node_ids(nodes);
    const auto is_list_of_objects = [](const Json& list) {
      return list.is_array() && (list.empty() || list[0].is_object());
    };
    if (!adjacency.is_array() || adjacency.size() != ids.size() ||
        !std::ranges::all_of(adjacency, is_list_of_objects)) {
      source_.fail_at(0, "'adjacency' must have a list of {{\"id\": …}} for each node");
    }
    NodeLinkBuilder builder(source_);
    add_nodes(builder, graph, nodes, find_points(graph), ids, false, weights, 0);
    builder.draft.mirrored = true;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      for (const Json& neighbour : adjacency[i]) {
        builder.add_link(ids[i], id_of(neighbour), 0);
        builder.draft.dropped_weights += find_member(neighbour, {"weight"}) != nullptr ? 1 : 0;
      }
    }
    return builder.close();
  }

  /// Links without a list of nodes.
  Draft read_bare_links(const LinkList& list, const WeightList& weights) const {
    Draft draft{.mirrored = list.mirrored, .dropped_weights = list.weights};
    LabelTable labels(source_);
    for (const auto& [u, v] : list.ends) {
      const Vertex from = labels.add(document_.ends[u]);
      draft.add_edge(source_, from, labels.add(document_.ends[v]));
    }
    if (list.faulty_line || labels.find(""))
      source_.fail_at(0, "an edge needs a source and a target");
    assign_vertices(draft, labels);
    warn_of_unused_numbers(draft);
    if (weights.values == nullptr) return draft;
    std::vector<std::string> ids = draft.labels;
    while (ids.size() < draft.size) ids.push_back(std::to_string(ids.size()));
    const std::vector<std::string> listed =
        weights.texts(ids, list.unweighted(), source_, draft.weights);
    for (Vertex v = 0; v < listed.size(); ++v) {
      if (weights.values->is_array() && ids[v] != std::to_string(v + (ids[0] == "0" ? 0 : 1)))
        draft.weights.note_fault(0, "a list of weights needs a list of 'nodes' in the same order");
      draft.weights.add(source_, v, ids[v], listed[v], 0);
    }
    return draft;
  }

  /// The rows of {"x": […], "y": […]} or {"source": {"0": …}, "target": {"0": …}}, as pandas and R
  /// write a table. Null for any other value.
  Json records_of_columns(const Json& table) const {
    const auto has = [&](std::string_view name) {
      const Json* column = find_member(table, {name});
      return column != nullptr && column->is_structured() && !column->empty();
    };
    const bool has_ends = (has("source") && has("target")) || (has("from") && has("to"));
    if (!(has_ends || (has("x") && has("y"))) || is_neighbour_dictionary(table)) return {};
    Json records;
    for (const std::string_view name : {"source", "target", "from", "to", "weight", "x", "y", "z",
                                        "filling", "name", "id", "label"}) {
      if (!has(name)) continue;
      const Json& column = *find_member(table, {name});
      if (!records.is_null() && column.size() != records.size())
        source_.fail_at(0, "the columns differ in length");
      std::size_t row = 0;
      for (const Json& cell : column) {
        if (cell.is_structured()) source_.fail_at(0, "a column holds more than numbers and names");
        records[row++][std::string(name)] = cell;
      }
    }
    return records;
  }

  /// {"a": ["b"], "b": ["a"]} or {"a": {"b": {}}, "b": {"a": {}}}, where every neighbour is a key.
  bool is_neighbour_dictionary(const Json& value) const {
    if (!value.is_object()) return false;
    LabelTable keys(source_);
    for (auto member = value.begin(); member != value.end(); ++member) keys.add(member.key());
    const auto is_key = [&](const Json& neighbour) {
      return !neighbour.is_number_float() && keys.find(label_text(&neighbour));
    };
    return !value.empty() && std::ranges::all_of(value, [&](const Json& list) {
      for (auto link = list.begin(); list.is_object() && link != list.end(); ++link) {
        if (!link->is_object() || !keys.find(link.key())) return false;
      }
      return list.is_object() || (list.is_array() && std::ranges::all_of(list, is_key));
    });
  }

  Draft read_neighbour_dictionary(const Json& lists) const {
    NodeLinkBuilder builder(source_);
    builder.draft.mirrored = true;
    for (auto list = lists.begin(); list != lists.end(); ++list) {
      builder.add_node(list.key(), "", "", 0);
      for (auto link = list->begin(); link != list->end(); ++link) {
        builder.add_link(list.key(), list->is_object() ? link.key() : label_text(&*link), 0);
        builder.draft.dropped_weights += list->is_object() && !link->empty() ? 1 : 0;
      }
    }
    return builder.close();
  }

  const Source& source_;
  JsonDocument& document_;
};

}  // namespace

bool looks_like_json(std::string_view head) {
  head = base::trim(head);
  while (head.starts_with("//")) take_line(head), head = base::trim(head);
  if (head.starts_with('[')) head = base::trim(head.substr(1));
  return head.starts_with('{') && base::trim(head.substr(1)).starts_with('"');
}

void read_json(Source& source, const Emit& emit) {
  do {  // JSON Lines has a graph on each line.
    JsonDocument document(source);
    JsonGraphs(source, document).read(document.root, emit);
  } while (source.peek_past("") == '{' || source.text.peek() == '[');
  if (source.text.get() != base::TextInput::end) source.fail("text follows the end of the JSON");
}

}  // namespace misca::graph::formats
