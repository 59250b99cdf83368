#include "problem/search/bounds.hpp"

#include <algorithm>
#include <limits>

namespace misca::problem {
namespace {

constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();

/// By vertex of a connected graph, 1 or −1 for its side. Nothing if there is an odd cycle.
std::optional<std::vector<signed char>> two_sides(const Graph& graph) {
  std::vector<signed char> side(graph.size());
  side[0] = 1;
  std::vector<Vertex> queue{0};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Vertex v = queue[next];
    for (const Vertex u : graph.neighbours(v)) {
      if (side[u] == side[v]) return {};
      if (side[u] == 0) queue.push_back(u);
      side[u] = static_cast<signed char>(-side[v]);
    }
  }
  return side;
}

/// Grows alternating trees from all unmatched vertices of side 1, and enlarges the matching along
/// one path in each tree that has one. Returns whether any had. `root` tells a vertex's tree.
bool augment_matching(const Graph& graph, const std::vector<signed char>& side,
                      std::vector<Vertex>& mate, std::vector<Vertex>& root) {
  root.assign(graph.size(), no_vertex);
  std::vector<Vertex> parent(graph.size());
  std::vector<Vertex> queue;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (side[v] == 1 && mate[v] == no_vertex) queue.push_back(root[v] = v);
  }
  bool enlarged = false;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Vertex v = queue[next];
    for (Vertex u : graph.neighbours(v)) {
      if (mate[root[v]] != no_vertex) break;
      if (root[u] != no_vertex) continue;
      root[u] = root[v];
      parent[u] = v;
      if (mate[u] != no_vertex) {
        root[mate[u]] = root[v];
        queue.push_back(mate[u]);
        continue;
      }
      enlarged = true;
      while (u != no_vertex) {
        mate[u] = parent[u];
        std::swap(u, mate[parent[u]]);
      }
    }
  }
  return enlarged;
}

/// The vertices for which `wanted` holds.
template <class Wanted>
std::vector<Vertex> by_increasing_degree(const Graph& graph, const Wanted& wanted) {
  std::vector<Vertex> order;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (wanted(v)) order.push_back(v);
  }
  std::ranges::stable_sort(order, {}, [&](Vertex v) { return graph.degree(v); });
  return order;
}

}  // namespace

std::vector<Vertex> made_maximal(const Graph& graph, const std::vector<Vertex>& set) {
  std::vector<bool> chosen(graph.size());
  for (const Vertex v : set) chosen[v] = true;
  const auto is_free = [&](Vertex v) {
    return !chosen[v] &&
           std::ranges::none_of(graph.neighbours(v), [&](Vertex u) { return chosen[u]; });
  };
  for (const Vertex v : by_increasing_degree(graph, is_free)) chosen[v] = is_free(v);
  std::vector<Vertex> maximal;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (chosen[v]) maximal.push_back(v);
  }
  return maximal;
}

int clique_cover_size(const Graph& graph) {
  std::vector<Vertex> clique_of(graph.size(), no_vertex);
  std::vector<Vertex> members;                 // By clique.
  std::vector<Vertex> adjacent(graph.size());  // By clique, its members next to this vertex.
  for (const Vertex v : by_increasing_degree(graph, [](Vertex) { return true; })) {
    Vertex best = no_vertex;
    for (const Vertex u : graph.neighbours(v)) {
      const Vertex clique = clique_of[u];
      if (clique == no_vertex || ++adjacent[clique] < members[clique]) continue;
      if (best == no_vertex || members[clique] > members[best]) best = clique;
    }
    for (const Vertex u : graph.neighbours(v)) {
      if (clique_of[u] != no_vertex) adjacent[clique_of[u]] = 0;
    }
    if (best == no_vertex) {
      best = static_cast<Vertex>(members.size());
      members.push_back(0);
    }
    clique_of[v] = best;
    ++members[best];
  }
  return static_cast<int>(members.size());
}

std::optional<std::vector<Vertex>> bipartite_mis(const Graph& graph, Effort& effort) {
  const auto side = two_sides(graph);
  if (!side) return {};
  std::vector<Vertex> mate(graph.size(), no_vertex);
  std::vector<Vertex> root;
  while (augment_matching(graph, *side, mate, root)) {
    effort.spend(graph.size() + graph.edge_count());
    if (effort.exhausted()) return {};
  }
  std::vector<Vertex> set;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (((*side)[v] == 1) == (root[v] != no_vertex)) set.push_back(v);
  }
  return set;
}

}  // namespace misca::problem
