#pragma once

#include <span>
#include <vector>

#include "misca/graph.hpp"
#include "problem/counts.hpp"
#include "problem/mis.hpp"
#include "problem/optimum.hpp"

namespace misca::problem {

/// A graph with its objective: the best independent sets are the heaviest.
class Problem {
 public:
  /// `weights` are positive and by vertex. None means all 1.
  Problem(Graph graph, std::vector<double> weights = {});

  const Graph& graph() const { return graph_; }
  Vertex size() const { return graph_.size(); }

  /// Whether the weights of the whole graph differ. If not, the best sets are the largest.
  bool weighted() const { return weighted_; }
  /// As given, so possibly empty.
  const std::vector<double>& weights() const { return weights_; }
  double weight(Vertex v) const { return weights_.empty() ? 1 : weights_[v]; }
  double weight_of(std::span<const Vertex> set) const;
  /// w̃, the weight over the mean of the whole graph. Exactly 1 unless weighted().
  double relative_weight(Vertex v) const { return weighted_ ? weights_[v] / mean_weight_ : 1; }

  /// The problem on these increasing vertices, such as a component. They keep their w̃.
  Problem part(std::span<const Vertex> vertices) const;

  // The outcomes of these depend on the problem and the effort alone. They are not collective, and
  // throw hpc::Interrupted if asked to stop.

  /// The exact search for a best set. If weighted(), α takes a search_mis of the graph besides.
  MisSearch search(std::uint64_t effort = default_mis_effort,
                   const hpc::Context& context = {}) const;
  SetCounts counts(std::uint64_t effort = default_count_effort,
                   const hpc::Context& context = {}) const;

 private:
  Graph graph_;
  std::vector<double> weights_;
  bool weighted_;
  double mean_weight_ = 0;
};

/// A hash of the graph and its weights, the same on every machine.
std::uint64_t fingerprint(const Problem& problem);

}  // namespace misca::problem
