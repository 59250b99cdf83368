#include "rydberg/layout/obstruction.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <span>

namespace misca::rydberg {
namespace {

/// Extends `leaves` to `wanted` pairwise non-adjacent vertices out of `candidates`, if it can
/// before `effort` adjacency tests are spent.
bool gather_leaves(const Graph& graph, std::span<const Vertex> candidates, std::size_t wanted,
                   std::vector<Vertex>& leaves, std::int64_t& effort) {
  if (leaves.size() == wanted) return true;
  while (leaves.size() + candidates.size() >= wanted && effort > 0) {
    const Vertex leaf = candidates.front();
    candidates = candidates.subspan(1);
    effort -= std::ssize(candidates);
    std::vector<Vertex> apart;
    std::ranges::copy_if(candidates, std::back_inserter(apart),
                         [&](Vertex other) { return !graph.adjacent(leaf, other); });
    leaves.push_back(leaf);
    if (gather_leaves(graph, apart, wanted, leaves, effort)) return true;
    leaves.pop_back();
  }
  return false;
}

}  // namespace

std::optional<Obstruction> find_obstruction(const Graph& graph) {
  std::vector<Vertex> leaves;
  for (Vertex hub = 0; hub < graph.size(); ++hub) {
    std::int64_t effort = 20'000'000 / graph.size();
    if (gather_leaves(graph, graph.neighbours(hub), 6, leaves, effort)) return {{{hub}, leaves}};

    effort = 20'000'000 / graph.size();
    for (Vertex other = hub + 1; other < graph.size() && effort > 0; ++other) {
      if (graph.adjacent(hub, other)) continue;
      std::vector<Vertex> common;
      std::ranges::set_intersection(graph.neighbours(hub), graph.neighbours(other),
                                    std::back_inserter(common));
      if (gather_leaves(graph, common, 3, leaves, effort)) return {{{hub, other}, leaves}};
    }
  }
  return std::nullopt;
}

}  // namespace misca::rydberg
