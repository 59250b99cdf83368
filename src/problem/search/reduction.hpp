#pragma once

#include <span>
#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// What is left of a graph after rules that keep a maximum independent set within reach.
struct Kernel {
  /// A vertex of degree 2 whose neighbours are not adjacent. Some maximum set holds either it or
  /// both of them, so the three become the one vertex `kept`, and the optimum falls by one.
  struct Fold {
    Vertex centre;
    Vertex kept;
    Vertex merged;
  };

  Graph graph;
  std::vector<Vertex> origin;  ///< By vertex of `graph`, its number before the reduction.
  std::vector<Vertex> taken;
  std::vector<Fold> folds;
  Vertex original_size = 0;

  /// How many vertices `lift` adds.
  Vertex gain() const { return static_cast<Vertex>(taken.size() + folds.size()); }

  /// The independent set of the original graph for one of `graph`, increasing. It is maximum if
  /// that one is.
  std::vector<Vertex> lift(std::span<const Vertex> set) const;
};

/// Reduces the graph without the vertices `removed`, by the rules for degrees up to 2 and, while
/// effort lasts, by the rule for unconfined vertices.
Kernel reduce(const Graph& graph, std::span<const Vertex> removed, Effort& effort);

/// A large independent set in near-linear time: whenever the rules for low degrees are
/// stuck, a vertex of the highest degree is given up.
std::vector<Vertex> peel(const Graph& graph, Effort& effort);

}  // namespace misca::problem
