#pragma once

#include "graph/formats/draft.hpp"
#include "graph/formats/json_weights.hpp"

// The forms in which JSON gives a graph by its edges.
namespace misca::graph::formats {

/// `nodes` lists or counts those of `graph`, or is null.
Draft read_node_link(const Json& graph, const Json* nodes, const LinkList& list,
                     const WeightList& weights, const JsonDocument& document, const Source& source);

/// Links without a list of nodes.
Draft read_bare_links(const LinkList& list, const WeightList& weights, const JsonDocument& document,
                      const Source& source);

/// As NetworkX's function of that name writes it.
Draft read_adjacency_data(const Json& graph, const Json& nodes, const Json& adjacency,
                          const WeightList& weights, const Source& source);

/// {"a": ["b"], "b": ["a"]} or {"a": {"b": {}}, "b": {"a": {}}}, where every neighbour is a key.
bool is_neighbour_dictionary(const Json& value, const Source& source);
Draft read_neighbour_dictionary(const Json& lists, const Source& source);

}  // namespace misca::graph::formats
