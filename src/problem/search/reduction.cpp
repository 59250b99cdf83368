#include "problem/search/reduction.hpp"

#include <algorithm>
#include <limits>
#include <queue>
#include <utility>

#include "problem/search/bounds.hpp"
#include "problem/search/shrinking_graph.hpp"

namespace misca::problem {
namespace {

class Reducer {
 public:
  Reducer(const Problem& problem, Effort& effort)
      : problem_(problem),
        graph_(problem.graph()),
        effort_(effort),
        weights_(problem.weights()),
        contact_(problem.size()) {
    weights_.resize(problem.size(), 1);
    effort_.spend(100 + 20 * std::uint64_t{problem.size()} + 10 * problem.graph().edge_count());
  }

  ShrinkingGraph& graph() { return graph_; }

  /// The weight of the neighbours of v over its own.
  double burden(Vertex v) {
    double around = 0;
    graph_.each_neighbour(v, [&](Vertex u) { around += weights_[u]; });
    return around / weights_[v];
  }

  void settle_low_degrees() {
    while (!graph_.low_degree.empty()) {
      const Vertex v = graph_.low_degree.back();
      graph_.low_degree.pop_back();
      if (graph_.has(v) && graph_.degree(v) < 3) settle(v);
    }
    effort_.spend(2 * std::exchange(graph_.steps, 0));
  }

  /// Tries every rule on every vertex once. Returns whether one applied.
  bool pass() {
    bool changed = false;
    effort_.spend(graph_.size());
    for (Vertex v = 0; v < graph_.size() && !effort_.exhausted(); ++v) {
      if (!graph_.has(v)) continue;
      // With equal weights, the rule for unconfined vertices does the work of settle.
      const bool other_rules = problem_.weighted() && graph_.degree(v) <= highest_settled_degree;
      if (other_rules && (settle(v) || absorb_twins(v))) {
        changed = true;
      } else if (unconfined(v)) {
        graph_.remove(v);
        changed = true;
      }
      settle_low_degrees();
    }
    return changed;
  }

  Kernel finish() {
    kernel_.original_size = graph_.size();
    std::vector<Vertex> renamed(graph_.size());
    std::vector<Edge> edges;
    std::vector<double> weights;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (!graph_.has(v)) continue;
      renamed[v] = static_cast<Vertex>(kernel_.origin.size());
      kernel_.origin.push_back(v);
      if (!problem_.weights().empty()) weights.push_back(weights_[v]);
      graph_.each_neighbour(v, [&](Vertex u) {
        if (u < v) edges.emplace_back(renamed[u], renamed[v]);
      });
    }
    kernel_.problem = {Graph(static_cast<Vertex>(kernel_.origin.size()), edges),
                       std::move(weights)};
    return std::move(kernel_);
  }

 private:
  /// Removes v if its neighbours are a clique, are light, or are two of which one is no heavier.
  bool settle(Vertex v) {
    around_.clear();
    graph_.each_neighbour(v, [&](Vertex u) { around_.push_back(u); });
    if (is_clique(around_) || burden(v) <= 1) {
      take_unless_blocked(v);
      return true;
    }
    if (around_.size() != 2) return false;
    Vertex heavy = around_[0];
    Vertex light = around_[1];
    if (weights_[heavy] < weights_[light]) std::swap(heavy, light);
    if (weights_[v] >= weights_[heavy]) {
      fold(v, heavy, light);
    } else if (weights_[v] >= weights_[light] && graph_.degree(heavy) <= highest_settled_degree) {
      // A set with `light` and without `heavy` can take v in place of `light`.
      take_unless(v, {&heavy, 1});
      weights_[heavy] -= weights_[v];
      bind(light, heavy);
    }
    return !graph_.has(v);
  }

  bool is_clique(std::span<const Vertex> vertices) {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!graph_.adjacent(vertices[j], vertices[i])) return false;
      }
    }
    return true;
  }

  /// Counts the weight of v as won. It joins the set if none of `blockers` does.
  void take_unless(Vertex v, std::span<const Vertex> blockers) {
    for (const Vertex u : blockers) kernel_.consequences.push_back({u, v, false});
    kernel_.consequences.push_back({v, v, true});
    kernel_.gain += weights_[v];
    graph_.remove(v);
  }

  /// A set holds at most one of a clique around v, which is then worth only its excess over v.
  /// Neighbours that together are no heavier than v have no excess, clique or not.
  void take_unless_blocked(Vertex v) {
    take_unless(v, around_);
    for (const Vertex u : around_) {
      weights_[u] -= weights_[v];
      if (weights_[u] <= 0) graph_.remove(u);
    }
  }

  /// Some best set holds either v or both of its neighbours, so the three become one vertex.
  void fold(Vertex v, Vertex kept, Vertex merged) {
    if (graph_.degree(kept) < graph_.degree(merged)) std::swap(kept, merged);
    take_unless(v, {&kept, 1});
    weights_[kept] = weights_[kept] + weights_[merged] - weights_[v];
    bind(kept, merged);
    graph_.remove(merged);
  }

  /// Whenever `leader` is in the set, `follower` is too. So its neighbours shut out both.
  void bind(Vertex leader, Vertex follower) {
    kernel_.consequences.push_back({leader, follower, true});
    graph_.each_neighbour(follower, [&](Vertex u) {
      if (!graph_.adjacent(u, leader)) graph_.join(u, leader);
    });
  }

  /// Vertices with the same neighbours are in a best set together or not at all. v has a neighbour.
  bool absorb_twins(Vertex v) {
    const Vertex shared =
        *std::ranges::min_element(around_, {}, [&](Vertex u) { return graph_.degree(u); });
    if (graph_.degree(shared) > longest_argument) return false;
    std::vector<Vertex> twins;
    for (const Vertex u : around_) touch(u, 1);
    graph_.each_neighbour(shared, [&](Vertex u) {
      if (u == v || graph_.degree(u) != graph_.degree(v)) return;
      if (!graph_.any_neighbour(u, [&](Vertex w) { return contact_[w] == 0; })) twins.push_back(u);
    });
    forget_contacts();
    for (const Vertex twin : twins) {
      kernel_.consequences.push_back({v, twin, true});
      weights_[v] += weights_[twin];
      graph_.remove(twin);
    }
    return !twins.empty();
  }

  /// Whether some best set lacks v, by the rule of Xiao and Nagamochi, which includes domination.
  /// Suppose that all of them hold the set S, at first {v}. A vertex that is as heavy as its
  /// neighbours in S could take their place, unless the set holds more of its neighbours, from
  /// outside S and what is next to S. If it outweighs all of those too, the supposition is false.
  /// If there is only one, that joins S.
  bool unconfined(Vertex v) {
    const Vertex nobody = graph_.size();
    bool refuted = false;
    for (Vertex joining = v; joining != nobody && !refuted && touched_.size() < longest_argument;) {
      touch(joining, std::numeric_limits<double>::infinity());  // Not outside, and no substitute.
      graph_.each_neighbour(joining, [&](Vertex u) { touch(u, weights_[joining]); });
      joining = nobody;
      graph_.steps += touched_.size();
      for (std::size_t i = 0; i < touched_.size() && !refuted; ++i) {
        double excess = weights_[touched_[i]] - contact_[touched_[i]];
        if (excess < 0) continue;
        Vertex outside = nobody;
        const bool several = graph_.any_neighbour(touched_[i], [&](Vertex w) {
          if (contact_[w] != 0) return false;
          excess -= weights_[w];
          return std::exchange(outside, w) != nobody && excess < 0;
        });
        refuted = excess >= 0;
        if (!several) joining = outside;
      }
    }
    forget_contacts();
    return refuted;
  }

  void touch(Vertex v, double weight) {
    if (contact_[v] == 0) touched_.push_back(v);
    contact_[v] += weight;
  }

  void forget_contacts() {
    for (const Vertex u : touched_) contact_[u] = 0;
    touched_.clear();
  }

  // In vertices. The costs of the rules are their squares.
  static constexpr std::size_t longest_argument = 200;
  static constexpr Vertex highest_settled_degree = 16;

  const Problem& problem_;
  ShrinkingGraph graph_;
  Effort& effort_;
  Kernel kernel_;
  std::vector<double> weights_;
  std::vector<Vertex> around_;   ///< The neighbours of the vertex that settle was last given.
  std::vector<double> contact_;  ///< By vertex, the weight of its neighbours in S.
  std::vector<Vertex> touched_;  ///< S and its neighbours.
};

void peel_by_degree(Reducer& reducer, const Graph& graph) {
  ShrinkingGraph& rest = reducer.graph();
  // A vertex waits under the degree that it had when last seen.
  std::vector<std::vector<Vertex>> waiting(graph.max_degree() + 1);
  for (Vertex v = 0; v < graph.size(); ++v) waiting[graph.degree(v)].push_back(v);
  for (std::size_t degree = waiting.size(); degree-- > 0;) {
    for (const Vertex v : waiting[degree]) {
      reducer.settle_low_degrees();
      if (!rest.has(v)) continue;
      rest.degree(v) < degree ? waiting[rest.degree(v)].push_back(v) : rest.remove(v);
    }
  }
}

void peel_by_burden(Reducer& reducer) {
  ShrinkingGraph& rest = reducer.graph();
  std::priority_queue<std::pair<double, Vertex>> waiting;
  for (Vertex v = 0; v < rest.size(); ++v) waiting.emplace(reducer.burden(v), v);
  while (!waiting.empty()) {
    const auto [last_seen, v] = waiting.top();
    waiting.pop();
    reducer.settle_low_degrees();
    if (!rest.has(v)) continue;
    // The margin keeps a hub from being weighed again for each neighbour that it loses.
    const double burden = reducer.burden(v);
    burden < 0.95 * last_seen ? waiting.emplace(burden, v) : rest.remove(v);
  }
}

}  // namespace

std::vector<Vertex> Kernel::lift(std::span<const Vertex> set) const {
  std::vector<bool> chosen(original_size);
  for (const Vertex v : set) chosen[origin[v]] = true;
  for (std::size_t i = consequences.size(); i-- > 0;) {
    const auto [cause, vertex, joins] = consequences[i];
    if (cause == vertex || chosen[cause]) chosen[vertex] = joins;
  }
  return members_of(chosen);
}

Kernel reduce(const Problem& problem, std::span<const Vertex> removed, Effort& effort) {
  Reducer reducer(problem, effort);
  for (const Vertex v : removed) reducer.graph().remove(v);
  do {
    reducer.settle_low_degrees();
  } while (reducer.pass());
  return reducer.finish();
}

Kernel reduce(const Problem& problem, const hpc::Context& context) {
  Effort effort(1e7 + 1000.0 * (problem.size() + problem.graph().edge_count()), context);
  return reduce(problem, {}, effort);
}

std::vector<Vertex> peel(const Problem& problem, Effort& effort) {
  Reducer reducer(problem, effort);
  problem.weighted() ? peel_by_burden(reducer) : peel_by_degree(reducer, problem.graph());
  return reducer.finish().lift({});
}

}  // namespace misca::problem
