#include "graph/formats/json_links.hpp"

#include <algorithm>

#include "graph/formats/json_atoms.hpp"
#include "graph/formats/node_link.hpp"
#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::string id_of(const Json& node) {
  return label_text(node.is_object() ? find_member(unwrapped(node), {"id", "key", "name", "label"})
                                     : &node);
}

/// The ids of nodes that are given as a list, as a dictionary or by their number.
std::vector<std::string> node_ids(const Json& nodes, const Source& source) {
  std::vector<std::string> ids;
  if (const auto count = nodes.is_primitive() ? parse_count(label_text(&nodes)) : std::nullopt) {
    ids.resize(source.checked_vertices(*count));
  } else if (nodes.is_structured()) {
    for (auto node = nodes.begin(); node != nodes.end(); ++node)
      ids.push_back(nodes.is_object() ? node.key() : id_of(*node));
  } else {
    source.fail_at(0, "the nodes are no list");
  }
  const bool anonymous = std::ranges::all_of(ids, &std::string::empty);
  for (std::size_t i = 0; i < ids.size() && anonymous; ++i) ids[i] = std::to_string(i);
  return ids;
}

/// Whether links give places in the list of nodes, as d3 and NetworkX 1 have it, and not ids.
bool links_by_place(const LinkList& list, const std::vector<std::string>& ids, bool has_id_key,
                    const JsonDocument& document, const Source& source) {
  if (!list.only_numbers) return false;
  LabelTable known(source);
  for (const std::string& id : ids) known.add(id);
  bool all_ids = true;
  for (const auto& [u, v] : list.ends) {
    for (const std::string_view end : {document.ends[u], document.ends[v]}) {
      if (parse_count(end).value_or(ids.size()) >= ids.size()) return false;
      all_ids = all_ids && known.find(end);
    }
  }
  return !(all_ids && has_id_key);
}

/// Of a list in the order of the nodes, or a dictionary by their ids.
std::vector<const Json*> points_by_node(const Json* points, const std::vector<std::string>& ids,
                                        Draft& draft, const Source& source) {
  if (points == nullptr || !points->is_structured()) return {};
  if (points->size() != ids.size()) {
    draft.warn(0, "dropped {} for {}", counted(points->size(), "position"),
               counted(ids.size(), "vertex"));
    return {};
  }
  LabelTable keys(source);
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

void add_nodes(NodeLinkBuilder& builder, const Json& graph, const Json& nodes, const Json* points,
               const std::vector<std::string>& ids, bool by_place, const WeightList& weights,
               std::size_t bare_edges, const Source& source) {
  const std::vector<std::string> listed =
      weights.yielding_to(nodes).texts(ids, bare_edges, source, builder.draft.weights);
  const std::vector<const Json*> beside = points_by_node(points, ids, builder.draft, source);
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

}  // namespace

Draft read_node_link(const Json& graph, const Json* nodes, const LinkList& list,
                     const WeightList& weights, const JsonDocument& document,
                     const Source& source) {
  const Json* points = find_points(graph);
  const Json transposed = points == nullptr ? Json() : points_of_axes(*points);
  if (!transposed.is_null()) points = &transposed;
  // Positions, or PyTorch Geometric's features x, are all that tells of nodes without edges.
  const Json* listed = points != nullptr ? points : find_member(graph, {"x"});
  const Json count = listed != nullptr && listed->is_array() ? Json(listed->size()) : Json();
  const bool named = listed != nullptr && listed->is_array() && !listed->empty() &&
                     find_member(listed->front(), {"id", "name", "label"}) != nullptr;
  if (nodes == nullptr) nodes = count.is_null() || named ? points : &count;
  if (nodes == nullptr) return read_bare_links(list, weights, document, source);
  std::vector<std::string> ids = node_ids(*nodes, source);
  const auto names_zero = [&](Edge e) {
    return document.ends[e.first] == "0" || document.ends[e.second] == "0";
  };
  if (nodes->is_primitive() && !links_by_place(list, ids, false, document, source) &&
      std::ranges::none_of(list.ends, names_zero)) {
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = std::to_string(i + 1);
  }
  const bool has_id_key = !nodes->is_array() || nodes->empty() || !nodes->front().is_object() ||
                          find_member(unwrapped(nodes->front()), {"id", "key"}) != nullptr;
  const bool by_place = links_by_place(list, ids, has_id_key, document, source);
  NodeLinkBuilder builder(source);
  add_nodes(builder, graph, *nodes, points, ids, by_place, weights, list.unweighted(), source);
  builder.draft.dropped_weights += list.weights;
  builder.draft.mirrored = list.mirrored;
  if (by_place && has_id_key) {
    builder.draft.warn(0, "the links match no ids, and were taken for places in the list of nodes");
  }
  for (const auto& [u, v] : list.ends) {
    builder.add_link(document.ends[u], document.ends[v],
                     std::max(document.lines[u], document.lines[v]));
  }
  return builder.close();
}

Draft read_adjacency_data(const Json& graph, const Json& nodes, const Json& adjacency,
                          const WeightList& weights, const Source& source) {
  const std::vector<std::string> ids = node_ids(nodes, source);
  const auto is_list_of_objects = [](const Json& list) {
    return list.is_array() && (list.empty() || list[0].is_object());
  };
  if (!adjacency.is_array() || adjacency.size() != ids.size() ||
      !std::ranges::all_of(adjacency, is_list_of_objects)) {
    source.fail_at(0, "'adjacency' must have a list of {{\"id\": …}} for each node");
  }
  NodeLinkBuilder builder(source);
  add_nodes(builder, graph, nodes, find_points(graph), ids, false, weights, 0, source);
  builder.draft.mirrored = true;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    for (const Json& neighbour : adjacency[i]) {
      builder.add_link(ids[i], id_of(neighbour), 0);
      builder.draft.dropped_weights += find_member(neighbour, {"weight"}) != nullptr ? 1 : 0;
    }
  }
  return builder.close();
}

Draft read_bare_links(const LinkList& list, const WeightList& weights, const JsonDocument& document,
                      const Source& source) {
  Draft draft{.mirrored = list.mirrored, .dropped_weights = list.weights};
  LabelTable labels(source);
  for (const auto& [u, v] : list.ends) {
    const Vertex from = labels.add(document.ends[u]);
    draft.add_edge(source, from, labels.add(document.ends[v]));
  }
  if (list.faulty_line || labels.find("")) source.fail_at(0, "an edge needs a source and a target");
  assign_vertices(draft, labels);
  warn_of_unused_numbers(draft);
  if (weights.values == nullptr) return draft;
  std::vector<std::string> ids = draft.labels;
  while (ids.size() < draft.size) ids.push_back(std::to_string(ids.size()));
  const std::vector<std::string> listed =
      weights.texts(ids, list.unweighted(), source, draft.weights);
  for (Vertex v = 0; v < listed.size(); ++v) {
    if (weights.values->is_array() && ids[v] != std::to_string(v + (ids[0] == "0" ? 0 : 1)))
      draft.weights.note_fault(0, "a list of weights needs a list of 'nodes' in the same order");
    draft.weights.add(source, v, ids[v], listed[v], 0);
  }
  return draft;
}

bool is_neighbour_dictionary(const Json& value, const Source& source) {
  if (!value.is_object()) return false;
  LabelTable keys(source);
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

Draft read_neighbour_dictionary(const Json& lists, const Source& source) {
  NodeLinkBuilder builder(source);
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

}  // namespace misca::graph::formats
