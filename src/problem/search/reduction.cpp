#include "problem/search/reduction.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "problem/search/shrinking_graph.hpp"

namespace misca::problem {
namespace {

class Reducer {
 public:
  Reducer(const Graph& graph, Effort& effort)
      : graph_(graph), effort_(effort), contacts_(graph.size()) {
    effort_.spend(100 + 20 * std::uint64_t{graph.size()} + 10 * graph.edge_count());
  }

  ShrinkingGraph& graph() { return graph_; }

  void settle_low_degrees() {
    while (!graph_.low_degree.empty()) {
      const Vertex v = graph_.low_degree.back();
      graph_.low_degree.pop_back();
      if (graph_.has(v) && graph_.degree(v) < 3) settle(v);
    }
    effort_.spend(2 * std::exchange(graph_.steps, 0));
  }

  /// One pass over the vertices. Returns whether it removed any.
  bool remove_unconfined() {
    bool changed = false;
    effort_.spend(graph_.size());
    for (Vertex v = 0; v < graph_.size() && !effort_.exhausted(); ++v) {
      if (!graph_.has(v)) continue;
      if (unconfined(v)) {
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
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (!graph_.has(v)) continue;
      renamed[v] = static_cast<Vertex>(kernel_.origin.size());
      kernel_.origin.push_back(v);
      graph_.each_neighbour(v, [&](Vertex u) {
        if (u < v) edges.emplace_back(renamed[u], renamed[v]);
      });
    }
    kernel_.graph = Graph(static_cast<Vertex>(kernel_.origin.size()), edges);
    return std::move(kernel_);
  }

 private:
  /// Takes or folds a vertex of degree at most 2.
  void settle(Vertex v) {
    std::array<Vertex, 2> ends{};
    std::size_t count = 0;
    graph_.each_neighbour(v, [&](Vertex u) { ends[count++] = u; });
    graph_.remove(v);
    if (count < 2 || graph_.adjacent(ends[0], ends[1])) {
      kernel_.taken.push_back(v);
      for (std::size_t i = 0; i < count; ++i) graph_.remove(ends[i]);
      return;
    }
    if (graph_.degree(ends[0]) < graph_.degree(ends[1])) std::swap(ends[0], ends[1]);
    kernel_.folds.push_back({v, ends[0], ends[1]});
    graph_.each_neighbour(ends[1], [&](Vertex u) {
      if (!graph_.adjacent(u, ends[0])) graph_.join(u, ends[0]);
    });
    graph_.remove(ends[1]);
  }

  /// Whether some maximum set lacks v, by the rule of Xiao and Nagamochi. Suppose that all of them
  /// hold the set S, at first {v}. A vertex with one neighbour in S could take that one's place, so
  /// it must have a neighbour in each of them that is not in or next to S. If it has one candidate,
  /// that joins S. If it has none, the supposition is false.
  bool unconfined(Vertex v) {
    const Vertex nobody = graph_.size();
    bool refuted = false;
    for (Vertex joining = v; joining != nobody && !refuted && touched_.size() < longest_argument;) {
      touch(joining, 2);  // As with two neighbours in S: not outside, and no substitute.
      graph_.each_neighbour(joining, [&](Vertex u) { touch(u, 1); });
      joining = nobody;
      graph_.steps += touched_.size();
      for (std::size_t i = 0; i < touched_.size() && !refuted; ++i) {
        if (contacts_[touched_[i]] != 1) continue;
        Vertex candidate = nobody;
        const bool several = graph_.any_neighbour(touched_[i], [&](Vertex w) {
          return contacts_[w] == 0 && std::exchange(candidate, w) != nobody;
        });
        refuted = candidate == nobody;
        if (!several) joining = candidate;
      }
    }
    for (const Vertex u : touched_) contacts_[u] = 0;
    touched_.clear();
    return refuted;
  }

  void touch(Vertex v, Vertex contacts) {
    if (contacts_[v] == 0) touched_.push_back(v);
    contacts_[v] += contacts;
  }

  static constexpr std::size_t longest_argument = 200;  // Vertices. Its cost is their square.

  ShrinkingGraph graph_;
  Effort& effort_;
  Kernel kernel_;
  std::vector<Vertex> contacts_;  ///< By vertex, its neighbours in S.
  std::vector<Vertex> touched_;   ///< S and its neighbours.
};

}  // namespace

std::vector<Vertex> Kernel::lift(std::span<const Vertex> set) const {
  std::vector<bool> chosen(original_size);
  for (const Vertex v : set) chosen[origin[v]] = true;
  for (const Vertex v : taken) chosen[v] = true;
  for (std::size_t i = folds.size(); i-- > 0;) {
    chosen[chosen[folds[i].kept] ? folds[i].merged : folds[i].centre] = true;
  }
  std::vector<Vertex> lifted;
  for (Vertex v = 0; v < original_size; ++v) {
    if (chosen[v]) lifted.push_back(v);
  }
  return lifted;
}

Kernel reduce(const Graph& graph, std::span<const Vertex> removed, Effort& effort) {
  Reducer reducer(graph, effort);
  for (const Vertex v : removed) reducer.graph().remove(v);
  do {
    reducer.settle_low_degrees();
  } while (reducer.remove_unconfined());
  return reducer.finish();
}

std::vector<Vertex> peel(const Graph& graph, Effort& effort) {
  Reducer reducer(graph, effort);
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
  return reducer.finish().lift({});
}

}  // namespace misca::problem
