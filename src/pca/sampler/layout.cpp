#include "pca/sampler/layout.hpp"

#include <algorithm>

namespace misca::pca {
namespace {

/// Breadth first, so that the edges of a spanning forest lead to memory that is read in order.
std::vector<Vertex> breadth_first_order(const Graph& graph) {
  std::vector<Vertex> order;
  order.reserve(graph.size());
  std::vector<bool> seen(graph.size());
  const auto visit = [&](Vertex v) {
    if (!seen[v]) order.push_back(v);
    seen[v] = true;
  };
  std::size_t expanded = 0;
  for (Vertex root = 0; root < graph.size(); ++root) {
    for (visit(root); expanded < order.size(); ++expanded) {
      for (const Vertex u : graph.neighbours(order[expanded])) visit(u);
    }
  }
  return order;
}

/// Runs of equal degree let the processor predict the end of each loop over neighbours.
void group_by_degree(const Graph& graph, std::vector<Vertex>& order) {
  constexpr std::size_t window = 2048;
  for (std::size_t begin = 0; begin < order.size(); begin += window) {
    std::stable_sort(order.begin() + begin, order.begin() + std::min(begin + window, order.size()),
                     [&](Vertex u, Vertex v) { return graph.degree(u) < graph.degree(v); });
  }
}

}  // namespace

Layout::Layout(const Graph& graph, std::size_t words_per_site)
    : stride(words_per_site), vertex_at(breadth_first_order(graph)) {
  group_by_degree(graph, vertex_at);
  std::vector<std::uint32_t> place(graph.size());
  for (Vertex site = 0; site < graph.size(); ++site) place[vertex_at[site]] = site * stride;

  sweep.sites = graph.size();
  sweep.stream.reserve(2 * (graph.size() + graph.edge_count()));
  for (const Vertex v : vertex_at) {
    sweep.stream.push_back(place[v]);
    sweep.stream.push_back(graph.degree(v));
    for (const Vertex u : graph.neighbours(v)) sweep.stream.push_back(place[u]);
  }
}

}  // namespace misca::pca
