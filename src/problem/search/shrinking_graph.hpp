#pragma once

#include <cstdint>
#include <vector>

#include "misca/graph.hpp"

namespace misca::problem {

/// A graph that can lose vertices and gain edges. A lost vertex stays in its neighbours' lists
/// until a scan meets it, so that removal costs only its own degree.
class ShrinkingGraph {
 public:
  explicit ShrinkingGraph(const Graph& graph);

  Vertex size() const { return static_cast<Vertex>(lists_.size()); }  ///< Lost vertices included.
  bool has(Vertex v) const { return present_[v] != 0; }
  Vertex degree(Vertex v) const { return lists_[v].degree; }

  /// Whether `test` holds for a neighbour of v. It may scan other vertices' neighbours, and join
  /// other vertices.
  template <class Test>
  bool any_neighbour(Vertex v, const Test& test) {
    List& list = lists_[v];
    for (Vertex i = 0; i < list.length; ++steps) {
      const Vertex u = pool_[list.begin + i];
      if (!has(u)) {
        pool_[list.begin + i] = pool_[list.begin + --list.length];
      } else if (test(u)) {
        return true;
      } else {
        ++i;
      }
    }
    return false;
  }

  template <class Visit>
  void each_neighbour(Vertex v, const Visit& visit) {
    any_neighbour(v, [&](Vertex u) {
      visit(u);
      return false;
    });
  }

  bool adjacent(Vertex u, Vertex v);

  /// The vertices must not be adjacent yet.
  void join(Vertex u, Vertex v);
  void remove(Vertex v);

  /// Vertices whose degree has been under 3. Some may be gone, or have gained neighbours since.
  std::vector<Vertex> low_degree;

  std::uint64_t steps = 0;  ///< List entries visited.

 private:
  struct List {
    std::size_t begin;
    Vertex length;
    Vertex capacity;
    Vertex degree;
  };

  void append(Vertex v, Vertex neighbour);

  std::vector<List> lists_;
  std::vector<Vertex> pool_;
  std::vector<std::uint8_t> present_;
};

}  // namespace misca::problem
