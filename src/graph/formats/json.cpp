#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/detect.hpp"
#include "graph/formats/json_atoms.hpp"
#include "graph/formats/json_links.hpp"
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

const LinkList& link_list_of(const Json& links, const JsonDocument& document,
                             const Source& source) {
  if (!links.is_binary()) source.fail_at(0, "the edges are no list");
  const LinkList& list = document.link_lists[links.get_binary().subtype()];
  if (list.faulty_line) source.fail_at(*list.faulty_line, "an edge needs a source and a target");
  return list;
}

/// The rows of {"x": […], "y": […]} or {"source": {"0": …}, "target": {"0": …}}, as pandas and R
/// write a table. Null for any other value.
Json records_of_columns(const Json& table, const Source& source) {
  const auto has = [&](std::string_view name) {
    const Json* column = find_member(table, {name});
    return column != nullptr && column->is_structured() && !column->empty();
  };
  const bool has_ends = (has("source") && has("target")) || (has("from") && has("to"));
  if (!(has_ends || (has("x") && has("y"))) || is_neighbour_dictionary(table, source)) return {};
  Json records;
  for (const std::string_view name : {"source", "target", "from", "to", "weight", "x", "y", "z",
                                      "filling", "name", "id", "label"}) {
    if (!has(name)) continue;
    const Json& column = *find_member(table, {name});
    if (!records.is_null() && column.size() != records.size())
      source.fail_at(0, "the columns differ in length");
    std::size_t row = 0;
    for (const Json& cell : column) {
      if (cell.is_structured()) source.fail_at(0, "a column holds more than numbers and names");
      records[row++][std::string(name)] = cell;
    }
  }
  return records;
}

/// Emits the graph that the value is, or those that it lists.
void emit_json_graphs(const Json& value, const WeightList& outer, JsonDocument& document,
                      const Source& source, const Emit& emit) {
  const auto read = [&](const Json& inner, const WeightList& around) {
    emit_json_graphs(inner, around, document, source, emit);
  };
  const WeightList weights = outer.within(value);
  const Json* nodes =
      find_member(value, {"nodes", "vertices", "n", "num_nodes", "num_vertices", "n_nodes",
                          "n_vertices", "node_count", "vertex_count", "number_of_nodes",
                          "number_of_vertices", "num_qubits", "n_qubits"});
  const Json* links = find_links(value);
  const bool unjoined = links == nullptr ||
                        (links->is_binary() && link_list_of(*links, document, source).ends.empty());
  if (const Json* adjacency = find_member(value, {"adjacency"});
      adjacency && nodes && unjoined && !is_table(*adjacency)) {
    emit(read_adjacency_data(value, *nodes, *adjacency, weights, source));
  } else if (nodes && unjoined && (source.options.radius || !links) && lists_points(*nodes)) {
    emit(join_atoms(json_nodes_as_atoms(value, *nodes, weights, source), source));
  } else if (links != nullptr) {
    emit(read_node_link(value, nodes, link_list_of(*links, document, source), weights, document,
                        source));
  } else if (const auto [table, format] = find_table(value);
             table != nullptr && (find_points(value) == nullptr || !source.options.radius)) {
    emit(read_inner_table(source, table->dump(), format));
  } else if (value.is_array() && !value.empty() && find_member(value[0], {"source", "from"})) {
    LinkList list;
    for (const Json& link : value) document.add_link(link, 0, list);
    emit(read_bare_links(list, {}, document, source));
  } else if (const Json records = records_of_columns(value, source); !records.is_null()) {
    read(records, find_member(value, {"weight"}) == nullptr ? weights : WeightList());
  } else if (is_neighbour_dictionary(value, source) && !source.options.radius) {
    emit(read_neighbour_dictionary(value, source));
  } else if (auto atoms = json_atoms(value, outer, source)) {
    emit(join_atoms(std::move(*atoms), source));
  } else if (const Json* inner = find_member(value, {"graphs", "elements", "graph"})) {
    read(*inner, weights);
  } else if (value.is_array() && !value.empty() && value[0].is_object()) {
    for (const Json& element : value) read(element, {});
  } else if (value.is_object() && std::ranges::any_of(value, holds_graph)) {
    for (const Json& member : value) {
      if (holds_graph(member)) read(member, weights);
    }
  } else {
    source.fail_at<Mismatch>(0,
                             "the JSON holds neither 'nodes' and 'links' nor positions of atoms");
  }
}

}  // namespace

bool looks_like_json(std::string_view head) {
  head = base::trim(head);
  while (head.starts_with("//") || head.starts_with("```"))
    take_line(head), head = base::trim(head);
  if (head.starts_with('[')) head = base::trim(head.substr(1));
  return head.starts_with('{') && base::trim(head.substr(1)).starts_with('"');
}

void read_json(Source& source, const Emit& emit) {
  constexpr std::string_view fence = "`";  // Around text that was copied from Markdown.
  source.peek_past(fence);
  do {  // JSON Lines has a graph on each line.
    JsonDocument document(source);
    emit_json_graphs(document.root, {}, document, source, emit);
  } while (source.peek_past(fence) == '{' || source.text.peek() == '[');
  if (source.text.get() != base::TextInput::end) source.fail("text follows the end of the JSON");
}

}  // namespace misca::graph::formats
