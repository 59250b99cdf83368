#include "qca/methods/exact/symmetry.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace misca::qca {

std::vector<VertexMap> symmetries(const Problem& problem, const Protocol& protocol) {
  std::map<std::tuple<double, double, double, char>, std::vector<Vertex>> alike;
  for (Vertex v = 0; v < problem.size(); ++v) {
    alike[{problem.weight(v), protocol.driver.weight(v), protocol.driver.detuning(v),
           protocol.initial.empty() ? '0' : protocol.initial[v]}]
        .push_back(v);
  }
  std::vector<std::vector<Vertex>> classes;
  classes.reserve(alike.size());
  for (auto& [traits, members] : alike) classes.push_back(std::move(members));
  // Each generator costs a pass over the M × M matrix, and a clique has N − 1 of them.
  return graph::automorphisms(problem.graph(), classes, 1 + 4e6 / problem.size() / problem.size());
}

std::vector<std::vector<Vertex>> twin_classes(const Problem& problem) {
  const Graph& graph = problem.graph();
  std::map<std::pair<std::vector<Vertex>, double>, std::vector<Vertex>> by_neighbourhood;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::vector<Vertex> closed(graph.neighbours(v).begin(), graph.neighbours(v).end());
    closed.insert(std::ranges::lower_bound(closed, v), v);
    by_neighbourhood[{closed, problem.weight(v)}].push_back(v);
  }
  std::vector<std::vector<Vertex>> classes;
  for (auto& [neighbourhood, twins] : by_neighbourhood) {
    if (twins.size() > 1) classes.push_back(std::move(twins));
  }
  std::ranges::sort(classes);
  return classes;
}

}  // namespace misca::qca
