#include "qca/methods/liouvillian/configurations.hpp"

#include <algorithm>
#include <functional>

#include "qca/operators/basis.hpp"

namespace misca::qca::liouvillian {
namespace {

/// The dictionary order of bit strings: the one with the lowest differing vertex comes later.
bool bits_precede(const Configuration& a, const Configuration& b) {
  return std::ranges::lexicographical_compare(a, b, std::greater());
}

bool is_maximal(const Graph& graph, const Configuration& configuration) {
  std::vector<bool> covered(graph.size());
  for (const Vertex v : configuration) {
    if (covered[v]) return false;
    covered[v] = true;
    for (const Vertex u : graph.neighbours(v)) covered[u] = true;
  }
  return std::find(covered.begin(), covered.end(), false) == covered.end();
}

std::vector<Configuration> list_space(const Graph& graph, Space space) {
  std::vector<Configuration> list;
  if (space == Space::independent) {
    const Basis basis(graph);
    for (SetIndex set = 0; set < basis.size(); ++set) list.push_back(basis.members(set));
  } else {
    list.emplace_back();
    for (Vertex v = 0; v < graph.size(); ++v) {
      for (std::size_t i = 0, count = list.size(); i < count; ++i) {
        list.push_back(list[i]);
        list.back().push_back(v);
      }
    }
  }
  std::ranges::sort(list, bits_precede);
  return list;
}

}  // namespace

Space space_of(const Graph& graph, const Protocol& protocol) {
  const bool independent = is_independent(graph, occupied_vertices(protocol.initial, graph.size()));
  return independent ? protocol.space : Space::full;
}

Configurations::Configurations(const Graph& graph, Space space)
    : Configurations(graph, list_space(graph, space)) {}

Configurations::Configurations(const Graph& graph, std::vector<Configuration> list)
    : graph_(graph), list_(std::move(list)) {
  for (std::uint32_t i = 0; i < size(); ++i) {
    if (!is_maximal(graph, list_[i])) continue;
    maximal_sets_.push_back(i);
    mis_size_ = std::max<Vertex>(mis_size_, list_[i].size());
  }
}

std::uint32_t Configurations::find(const Configuration& configuration) const {
  return std::ranges::lower_bound(list_, configuration, bits_precede) - list_.begin();
}

std::string Configurations::bits(std::size_t index) const {
  std::string text(graph_.size(), '0');
  for (const Vertex v : list_[index]) text[v] = '1';
  return text;
}

double Configurations::p_mis(std::span<const double> populations) const {
  double total = 0;
  for (const std::uint32_t index : maximal_sets_) {
    if (list_[index].size() == mis_size_) total += populations[index];
  }
  return total;
}

}  // namespace misca::qca::liouvillian
