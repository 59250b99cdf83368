#include "graph/formats/writers.hpp"

namespace misca::graph::formats {

void write_dimacs(const Instance& instance, TextSink& out) {
  out.print("p edge {} {}\n", instance.graph.size(), instance.graph.edge_count());
  for (Vertex v = 0; v < instance.weights.size(); ++v)
    out.print("n {}{}\n", v + 1, weight_text(instance, v, " "));
  for (const auto& [u, v] : instance.graph.edges()) out.print("e {} {}\n", u + 1, v + 1);
}

void write_pace(const Instance& instance, TextSink& out) {
  out.print("p td {} {}\n", instance.graph.size(), instance.graph.edge_count());
  for (const auto& [u, v] : instance.graph.edges()) out.print("{} {}\n", u + 1, v + 1);
}

void write_metis(const Instance& instance, TextSink& out) {
  const Graph& graph = instance.graph;
  // The comment keeps a 2-regular graph from passing for an edge list under another extension.
  out.print("% METIS\n{} {}{}\n", graph.size(), graph.edge_count(),
            instance.weights.empty() ? "" : " 10");
  for (Vertex u = 0; u < graph.size(); ++u) {
    out.print("{}", weight_text(instance, u, "", graph.neighbours(u).empty() ? "" : " "));
    for (const Vertex v : graph.neighbours(u))
      out.print("{}{}", v == graph.neighbours(u)[0] ? "" : " ", v + 1);
    out.print("\n");
  }
}

void write_matrix_market(const Instance& instance, TextSink& out) {
  out.print("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n",
            instance.graph.size(), instance.graph.edge_count());
  for (const auto& [u, v] : instance.graph.edges()) out.print("{} {}\n", v + 1, u + 1);
}

void write_adjacency_matrix(const Instance& instance, TextSink& out) {
  const Graph& graph = instance.graph;
  for (Vertex u = 0; u < graph.size(); ++u) {
    std::string row;
    for (Vertex v = 0; v < graph.size(); ++v) row += graph.adjacent(u, v) ? "1 " : "0 ";
    row.back() = '\n';
    out.print("{}", row);
  }
}

}  // namespace misca::graph::formats
