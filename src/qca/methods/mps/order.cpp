#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

#include "graph/operations.hpp"
#include "problem/frontier/order.hpp"
#include "qca/methods/mps/sites.hpp"

namespace misca::qca::mps {
namespace {

/// A cut that moves through a graph, and the vertices on each side with a neighbour on the other.
class MovingCut {
 public:
  explicit MovingCut(const Graph& graph)
      : graph_(graph),
        passed_(graph.size()),
        passed_neighbours_(graph.size()),
        met_(graph.size()) {}

  void pass(Vertex v) {
    behind_ = boundaries_after(v).first;
    passed_[v] = true;
    ahead_.erase(v);
    order_.push_back(v);
    for (const Vertex u : graph_.neighbours(v)) {
      if (passed_neighbours_[u]++ == 0) met_[u] = order_.size();
      if (!passed_[u]) ahead_.insert(u);
    }
    // The bond grows exponentially with the smaller boundary, and the work with its cube.
    const double ahead = ahead_.size();
    cost_ += std::exp2(std::min(600.0, 2 * std::min(behind_, ahead) + std::max(behind_, ahead)));
    // Of equal cuts, those with the shortest edges lose the least to TDVP.
    for (const Vertex u : ahead_) cost_ += 1e-3 * (order_.size() - met_[u]);
  }

  /// The vertex ahead that leaves the smallest boundaries, or else has waited longest.
  Vertex best_next(bool oldest_first) const {
    return std::ranges::min(ahead_, {}, [&](Vertex v) {
      const auto [behind, ahead] = boundaries_after(v);
      return std::tuple(oldest_first ? met_[v] : 0, behind + ahead, met_[v]);
    });
  }

  double cost() const { return cost_; }
  const std::vector<Vertex>& order() const { return order_; }

 private:
  std::pair<double, double> boundaries_after(Vertex v) const {
    double behind = behind_ + (passed_neighbours_[v] < graph_.degree(v) ? 1 : 0);
    double ahead = ahead_.size() - ahead_.count(v);
    for (const Vertex u : graph_.neighbours(v)) {
      if (passed_[u] && passed_neighbours_[u] + 1 == graph_.degree(u)) --behind;
      if (!passed_[u] && passed_neighbours_[u] == 0) ++ahead;
    }
    return {behind, ahead};
  }

  const Graph& graph_;
  std::vector<bool> passed_;
  std::vector<Vertex> passed_neighbours_;
  std::vector<std::size_t> met_;  ///< When the first of them was passed.
  std::set<Vertex> ahead_;
  std::vector<Vertex> order_;
  double behind_ = 0;
  double cost_ = 0;
};

/// The best of the given order, the counter's, which does not mind long edges, and greedy ones from
/// the vertices of the least degree.
std::vector<Vertex> order_of_component(const Graph& graph) {
  std::vector<Vertex> starts(graph.size());
  std::iota(starts.begin(), starts.end(), 0);
  const auto rated = [&](const std::vector<Vertex>& order) {
    MovingCut cut(graph);
    for (const Vertex v : order) cut.pass(v);
    return std::pair(cut.cost(), order);
  };
  const hpc::Context alone;
  problem::Effort effort(1e6, alone);
  auto best = std::min(rated(starts), rated(problem::narrow_order(graph, effort)));

  std::ranges::stable_sort(starts, {}, [&](Vertex v) { return graph.degree(v); });
  starts.resize(std::min<std::size_t>(starts.size(), 1 + 10'000 / (graph.edge_count() + 100)));
  for (const Vertex start : starts) {
    for (const bool oldest_first : {true, false}) {
      MovingCut cut(graph);
      cut.pass(start);
      while (cut.order().size() < graph.size()) cut.pass(cut.best_next(oldest_first));
      if (cut.cost() < best.first) best = {cut.cost(), cut.order()};
    }
  }
  return best.second;
}

}  // namespace

std::vector<Vertex> site_order(const Graph& graph) {
  std::vector<Vertex> order;
  for (const std::vector<Vertex>& vertices : graph::components(graph)) {
    for (const Vertex v : order_of_component(graph::induced_subgraph(graph, vertices))) {
      order.push_back(vertices[v]);
    }
  }
  return order;
}

}  // namespace misca::qca::mps
