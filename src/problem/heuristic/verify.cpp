#include "problem/heuristic/verify.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace misca::problem {

bool is_maximal_independent(const Graph& graph, std::span<const Vertex> set) {
  std::vector<bool> member(graph.size());
  for (const Vertex v : set) {
    if (v >= graph.size() || member[v]) return false;
    member[v] = true;
  }
  const auto is_member = [&](Vertex v) { return member[v]; };
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (member[v] == std::ranges::any_of(graph.neighbours(v), is_member)) return false;
  }
  return true;
}

void require_maximal_independent(const Graph& graph, std::span<const Vertex> set) {
  if (!is_maximal_independent(graph, set)) {
    throw std::logic_error("the set that was found is not maximal and independent");
  }
}

}  // namespace misca::problem
