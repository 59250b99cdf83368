#include "store/graph_row.hpp"

#include "graph/limits.hpp"
#include "misca/errors.hpp"

namespace misca::store {

const Schema& graph_schema(bool weighted) {
  static const Schema schema{
      {{"graph_index", Kind::index, "The number by which rows refer to the graph."},
       {"name", Kind::text, "The graph's name or file."},
       {"n", Kind::index, "Vertices. 0 for a graph that its family cannot make."},
       {"micrometres", Kind::index, "1 if positions are in micrometres, 0 if they have no unit."}},
      {{"edges", Element::vertex, "Each edge once, as two vertices counted from 0.", "", 2},
       {"labels", Element::text, "The source's name for each vertex. None means 0, 1, 2, ..."},
       {"positions", Element::real, "x, y and z of each vertex, if it has a position.", "", 3},
       {"weights", Element::real, "The weight of each vertex."}}};
  static const Schema unweighted{schema.columns, {schema.series.begin(), schema.series.end() - 1}};
  return weighted ? schema : unweighted;
}

Row to_graph_row(const graph::Instance& instance, std::uint64_t graph_index) {
  const Graph& graph = instance.graph;
  std::vector<Vertex> ends;
  ends.reserve(2 * graph.edge_count());
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) ends.insert(ends.end(), {u, v});
    }
  }
  std::vector<double> coordinates;
  for (const graph::Position& position : instance.positions) {
    coordinates.insert(coordinates.end(), position.begin(), position.end());
  }

  Row row(graph_schema());
  row.set("graph_index", graph_index);
  row.set("name", instance.name);
  row.set("n", graph.size());
  row.set("micrometres", instance.micrometres);
  row.set_series("edges", std::move(ends));
  row.set_series("labels", instance.labels);
  row.set_series("positions", std::move(coordinates));
  row.set_series("weights", instance.weights);
  return row;
}

graph::Instance to_instance(const Row& graph_row) {
  const std::uint64_t n = graph_row.index("n");
  const auto& ends = graph_row.series<Vertex>("edges");
  const auto& labels = graph_row.series<std::string>("labels");
  const auto& coordinates = graph_row.series<double>("positions");
  const auto& weights = graph_row.series<double>("weights");
  if (n > graph::max_vertices || (!weights.empty() && weights.size() != n) ||
      (!labels.empty() && labels.size() != n) ||
      (!coordinates.empty() && coordinates.size() != 3 * n)) {
    throw InputError("the stored graph " + graph_row.text("name") + " is damaged");
  }
  std::vector<Edge> edges(ends.size() / 2);
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = {ends[2 * i], ends[2 * i + 1]};

  graph::Instance instance{Graph(n, edges), graph_row.text("name"), labels};
  for (std::size_t i = 0; i < coordinates.size(); i += 3) {
    instance.positions.push_back({coordinates[i], coordinates[i + 1], coordinates[i + 2]});
  }
  instance.micrometres = graph_row.index("micrometres") != 0;
  instance.weights = weights;
  return instance;
}

base::Bytes pack_graph(const graph::Instance& instance) {
  Row row = to_graph_row(instance, 0);
  if (instance.weights.empty()) row.arrays.pop_back();
  return base::pack(row);
}

Row unpack_graph(std::string_view bytes) {
  Row row = unpack_row(bytes, graph_schema());
  row.arrays.resize(graph_schema().series.size(), empty_array(Element::real));
  return row;
}

}  // namespace misca::store
