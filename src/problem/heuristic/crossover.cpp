#include "problem/heuristic/crossover.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

namespace misca::problem {
namespace {

enum Parents : std::uint8_t { in_neither = 0, in_first = 1, in_second = 2, in_both = 3 };

/// Each vertex of the first set alone sends its weight, along edges of unlimited capacity, to those
/// of the second alone, which take up to their own. When no more can be sent, the vertices that can
/// still reach one with room left are where the second set is the heavier.
///
/// It pushes in waves. The augmenting trees of bipartite_mis take two to four times as long with
/// weights, though without them they are the faster on a whole lattice.
class WeightFlow {
 public:
  WeightFlow(const Problem& problem, const std::vector<std::uint8_t>& parents)
      : node_of_(problem.size()) {
    std::vector<Vertex> vertices;
    for (Vertex v = 0; v < problem.size(); ++v) {
      if (parents[v] != in_first && parents[v] != in_second) continue;
      node_of_[v] = static_cast<Vertex>(vertices.size());
      vertices.push_back(v);
      excess_.push_back(parents[v] == in_first ? problem.relative_weight(v)
                                               : -problem.relative_weight(v));
    }
    for (const Vertex v : vertices) {
      const double room = parents[v] == in_first ? std::numeric_limits<double>::infinity() : 0;
      for (const Vertex u : problem.graph().neighbours(v)) {
        if (parents[u] != in_neither) arcs_.push_back({node_of_[u], 0, room});
      }
      starts_.push_back(arcs_.size());
    }
    // Neighbours are in increasing order, so a node's arcs are met in the order of their reverses.
    std::vector<std::size_t> next = starts_;
    for (Arc& arc : arcs_) arc.reverse = next[arc.head]++;
  }

  /// Moves all excess along shortest paths towards the nodes with room. Returns whether any moved.
  bool push() {
    measure_distances();
    bool moved = false;
    for (std::size_t place = nearest_first_.size(); place-- > 0;) {
      const auto node = nearest_first_[place];
      for (Arc& arc : arcs_of(node)) {
        if (excess_[node] <= 0) break;
        if (arc.room <= 0 || distance_[arc.head] != distance_[node] - 1) continue;
        const double amount = std::min(excess_[node], arc.room);
        arc.room -= amount;
        arcs_[arc.reverse].room += amount;
        excess_[node] -= amount;
        excess_[arc.head] += amount;
        moved = true;
      }
    }
    return moved;
  }

  bool reaches_room(Vertex v) const { return distance_[node_of_[v]] != unreached; }

 private:
  struct Arc {
    Vertex head;
    std::size_t reverse;
    double room;
  };

  static constexpr Vertex unreached = std::numeric_limits<Vertex>::max() / 2;

  std::span<Arc> arcs_of(Vertex node) {
    return {arcs_.data() + starts_[node], arcs_.data() + starts_[node + 1]};
  }

  void measure_distances() {
    distance_.assign(excess_.size(), unreached);
    nearest_first_.clear();
    for (Vertex node = 0; node < excess_.size(); ++node) {
      if (excess_[node] >= 0) continue;
      distance_[node] = 0;
      nearest_first_.push_back(node);
    }
    for (std::size_t next = 0; next < nearest_first_.size(); ++next) {
      const Vertex node = nearest_first_[next];
      for (const Arc& arc : arcs_of(node)) {
        if (distance_[arc.head] != unreached || arcs_[arc.reverse].room <= 0) continue;
        distance_[arc.head] = distance_[node] + 1;
        nearest_first_.push_back(arc.head);
      }
    }
  }

  std::vector<Vertex> node_of_;  ///< By vertex.
  std::vector<double> excess_;   ///< By node. Negative where there is room.
  std::vector<std::size_t> starts_{0};
  std::vector<Arc> arcs_;
  std::vector<Vertex> distance_;  ///< By node, to the nearest with room.
  std::vector<Vertex> nearest_first_;
};

}  // namespace

std::optional<std::vector<Vertex>> crossover(const Problem& problem, std::span<const Vertex> first,
                                             std::span<const Vertex> second,
                                             const std::function<bool()>& go_on) {
  if (!go_on()) return {};
  std::vector<std::uint8_t> parents(problem.size(), in_neither);
  for (const Vertex v : first) parents[v] |= in_first;
  for (const Vertex v : second) parents[v] |= in_second;
  WeightFlow flow(problem, parents);
  while (flow.push()) {
    if (!go_on()) return {};
  }
  std::vector<Vertex> child;
  for (Vertex v = 0; v < problem.size(); ++v) {
    if (parents[v] == in_neither) continue;
    if (parents[v] == in_both || flow.reaches_room(v) == (parents[v] == in_second)) {
      child.push_back(v);
    }
  }
  return child;
}

}  // namespace misca::problem
