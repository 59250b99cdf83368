#include "pca/sampler/layout.hpp"

#include <algorithm>

namespace misca::pca {
namespace {

/// Depth first, so that most edges of a spanning forest join sites that are near in memory.
std::vector<Vertex> depth_first_order(const Graph& graph) {
  std::vector<Vertex> order;
  order.reserve(graph.size());
  std::vector<bool> seen(graph.size());
  std::vector<Vertex> stack;
  const auto push = [&](Vertex v) {
    if (!seen[v]) stack.push_back(v);
    seen[v] = true;
  };
  for (Vertex root = 0; root < graph.size(); ++root) {
    for (push(root); !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      order.push_back(v);
      for (const Vertex u : graph.neighbours(v)) push(u);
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
    : stride(words_per_site), vertex_at(depth_first_order(graph)) {
  group_by_degree(graph, vertex_at);
  std::vector<std::uint32_t> place(graph.size());
  for (Vertex site = 0; site < graph.size(); ++site) place[vertex_at[site]] = site * stride;

  sweep.end_at(graph.size(), 2 * graph.edge_count());
  auto site = sweep.sites.begin();
  auto neighbour = sweep.neighbours.begin();
  for (const Vertex v : vertex_at) {
    *site++ = {place[v], graph.degree(v)};
    for (const Vertex u : graph.neighbours(v)) *neighbour++ = place[u];
  }
}

}  // namespace misca::pca
