#include "problem/problem.hpp"

#include <algorithm>
#include <functional>

#include "base/hash.hpp"
#include "graph/operations.hpp"

namespace misca::problem {

Problem::Problem(Graph graph, std::vector<double> weights)
    : graph_(std::move(graph)),
      weights_(std::move(weights)),
      weighted_(std::ranges::adjacent_find(weights_, std::not_equal_to()) != weights_.end()) {
  for (const double weight : weights_) mean_weight_ += weight / size();
}

double Problem::weight_of(std::span<const Vertex> set) const {
  double total = 0;
  for (const Vertex v : set) total += weight(v);
  return total;
}

Problem Problem::part(std::span<const Vertex> vertices) const {
  Problem part(graph::induced_subgraph(graph_, vertices));
  for (std::size_t i = 0; i < vertices.size() && !weights_.empty(); ++i) {
    part.weights_.push_back(weights_[vertices[i]]);
  }
  part.weighted_ = weighted_;
  part.mean_weight_ = mean_weight_;
  return part;
}

std::uint64_t fingerprint(const Problem& problem) {
  std::uint64_t hash = graph::fingerprint(problem.graph());
  for (const double weight : problem.weights()) hash = base::mix(hash, weight);
  return hash;
}

}  // namespace misca::problem
