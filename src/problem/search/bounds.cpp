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

/// A maximum flow from side 1 to the other, in which a vertex gives or takes its weight at most.
class BipartiteFlow {
 public:
  BipartiteFlow(const Problem& problem, const std::vector<signed char>& side)
      : graph_(problem.graph()),
        side_(side),
        spare_(problem.weights()),
        parent_(problem.size()),
        first_edge_(problem.size() + 1) {
    spare_.resize(problem.size(), 1);
    for (Vertex v = 0; v < problem.size(); ++v) {
      first_edge_[v + 1] = first_edge_[v] + (side[v] == 1 ? 0 : graph_.degree(v));
    }
    flows_.resize(first_edge_.back());
  }

  /// Grows trees from all vertices that can give more, and sends what fits to each vertex met that
  /// can take more. Returns whether it met any.
  bool augment() {
    root_.assign(graph_.size(), no_vertex);
    std::vector<Vertex> queue;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (side_[v] == 1 && spare_[v] > 0) queue.push_back(root_[v] = v);
    }
    bool sent = false;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const Vertex v = queue[next];
      const auto around = graph_.neighbours(v);
      for (std::size_t i = 0; i < around.size() && spare_[root_[v]] > 0; ++i) {
        const Vertex u = around[i];
        if (reached(u) || (side_[v] != 1 && flows_[first_edge_[v] + i] == 0)) continue;
        root_[u] = root_[v];
        parent_[u] = v;
        if (side_[u] != 1 && spare_[u] > 0) {
          send_to(u);
          sent = true;
        }
        queue.push_back(u);
      }
    }
    return sent;
  }

  /// By the last trees. Once nothing more can be sent, they are one side of a minimum cut.
  bool reached(Vertex v) const { return root_[v] != no_vertex; }

 private:
  double& flow(Vertex giver, Vertex taker) {
    const auto around = graph_.neighbours(taker);
    return flows_[first_edge_[taker] + (std::ranges::lower_bound(around, giver) - around.begin())];
  }

  void send_to(Vertex taker) {
    const Vertex root = root_[taker];
    double amount = std::min(spare_[root], spare_[taker]);
    for (Vertex v = parent_[taker]; v != root && amount > 0; v = parent_[parent_[v]]) {
      amount = std::min(amount, flow(v, parent_[v]));
    }
    for (Vertex v = taker; v != root && amount > 0; v = parent_[v]) {
      side_[v] == 1 ? flow(v, parent_[v]) -= amount : flow(parent_[v], v) += amount;
    }
    spare_[root] -= amount;
    spare_[taker] -= amount;
  }

  const Graph& graph_;
  const std::vector<signed char>& side_;
  std::vector<double> spare_;
  std::vector<Vertex> root_;
  std::vector<Vertex> parent_;
  std::vector<std::size_t> first_edge_;  ///< By taker, where its edges begin in `flows_`.
  std::vector<double> flows_;
};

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

/// A clique costs the least weight that one of its vertices still has uncovered, so a heavy vertex
/// lies in several.
double split_cover_weight(const Problem& problem) {
  const Graph& graph = problem.graph();
  std::vector<double> uncovered = problem.weights();
  std::vector<Vertex> clique;
  double total = 0;
  for (const Vertex v : by_increasing_degree(graph, [](Vertex) { return true; })) {
    while (uncovered[v] > 0) {
      clique.clear();
      double price = uncovered[v];
      for (const Vertex u : graph.neighbours(v)) {
        const auto adjacent = [&](Vertex member) { return graph.adjacent(u, member); };
        if (uncovered[u] == 0 || !std::ranges::all_of(clique, adjacent)) continue;
        clique.push_back(u);
        price = std::min(price, uncovered[u]);
      }
      clique.push_back(v);
      for (const Vertex u : clique) uncovered[u] -= price;
      total += price;
    }
  }
  return total;
}

}  // namespace

std::vector<Vertex> members_of(const std::vector<bool>& chosen) {
  std::vector<Vertex> members;
  for (Vertex v = 0; v < chosen.size(); ++v) {
    if (chosen[v]) members.push_back(v);
  }
  return members;
}

std::vector<Vertex> made_maximal(const Graph& graph, const std::vector<Vertex>& set) {
  std::vector<bool> chosen(graph.size());
  for (const Vertex v : set) chosen[v] = true;
  const auto is_free = [&](Vertex v) {
    return !chosen[v] &&
           std::ranges::none_of(graph.neighbours(v), [&](Vertex u) { return chosen[u]; });
  };
  for (const Vertex v : by_increasing_degree(graph, is_free)) chosen[v] = is_free(v);
  return members_of(chosen);
}

double clique_cover_weight(const Problem& problem) {
  if (problem.weighted()) return split_cover_weight(problem);
  return problem.size() == 0 ? 0 : problem.weight(0) * clique_cover_size(problem.graph());
}

std::optional<std::vector<Vertex>> bipartite_mis(const Problem& problem, Effort& effort) {
  const auto side = two_sides(problem.graph());
  if (!side) return {};
  BipartiteFlow flow(problem, *side);
  while (flow.augment()) {
    effort.spend(problem.size() + problem.graph().edge_count());
    if (effort.exhausted()) return {};
  }
  std::vector<bool> chosen(problem.size());
  for (Vertex v = 0; v < problem.size(); ++v) chosen[v] = ((*side)[v] == 1) == flow.reached(v);
  return members_of(chosen);
}

}  // namespace misca::problem
