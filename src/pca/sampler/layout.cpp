#include "pca/sampler/layout.hpp"

#include <algorithm>
#include <span>

#include "pca/sampler/site_coins.hpp"

namespace misca::pca {
namespace {

/// The vertices in breadth-first order, each with its parent. A root is its own.
std::vector<Edge> spanning_forest(const Graph& graph) {
  std::vector<Edge> forest;
  forest.reserve(graph.size());
  std::vector<bool> seen(graph.size());
  const auto reach = [&](Vertex v, Vertex parent) {
    if (!seen[v]) forest.emplace_back(v, parent);
    seen[v] = true;
  };
  std::size_t done = 0;
  for (Vertex root = 0; root < graph.size(); ++root) {
    for (reach(root, root); done < forest.size(); ++done) {
      const Vertex v = forest[done].first;
      for (const Vertex u : graph.neighbours(v)) reach(u, v);
    }
  }
  return forest;
}

/// Keeps each subtree of a spanning forest together. Most subtrees are small, so nearly all of the
/// forest's edges, which are most of a sparse graph's, join sites that are near in memory.
std::vector<Vertex> subtree_order(const Graph& graph) {
  const std::vector<Edge> forest = spanning_forest(graph);
  std::vector<Vertex> subtree(graph.size(), 1);
  for (std::size_t i = forest.size(); i-- > 0;) {
    const auto [v, parent] = forest[i];
    if (v != parent) subtree[parent] += subtree[v];
  }
  std::vector<Vertex> order(graph.size());
  std::vector<Vertex> next_child(graph.size());
  Vertex next_root = 0;
  for (const auto& [v, parent] : forest) {
    Vertex& site = v == parent ? next_root : next_child[parent];
    order[site] = v;
    next_child[v] = site + 1;
    site += subtree[v];
  }
  return order;
}

/// Runs of equal degree let the processor predict the end of each loop over neighbours, and runs of
/// coins with equally many digits that of each loop over digits.
void group_alike(const problem::Problem& problem, double p, std::vector<Vertex>& order) {
  std::vector<std::uint8_t> digits(problem.size());
  for (Vertex v = 0; v < problem.size() && problem.weighted(); ++v) {
    digits[v] =
        cheapest_recipe(activation_probability(p, problem.relative_weight(v))).dyadic.digits;
  }
  constexpr std::size_t window = 2048;
  for (std::size_t begin = 0; begin < order.size(); begin += window) {
    std::ranges::stable_sort(
        std::span(order).subspan(begin, std::min(window, order.size() - begin)), {},
        [&](Vertex v) { return std::uint64_t{digits[v]} << 32 | problem.graph().degree(v); });
  }
}

}  // namespace

Layout::Layout(const problem::Problem& laid_out, std::size_t words_per_site, double p)
    : problem(laid_out), stride(words_per_site), vertex_at(subtree_order(problem.graph())) {
  const Graph& graph = problem.graph();
  group_alike(problem, p, vertex_at);
  if (problem.weighted()) {
    for (const Vertex v : vertex_at) weights.push_back(problem.weight(v));
    weights.resize((weights.size() + 7) / 8 * 8);
  }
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
