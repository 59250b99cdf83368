#include "qca/methods/exact/symmetry.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>

#include "qca/methods/exact/partition.hpp"

namespace misca::qca {
namespace {

class AutomorphismSearch {
 public:
  AutomorphismSearch(const Graph& graph, const Protocol& protocol)
      : graph_(graph), protocol_(protocol), image_(graph.size()) {}

  bool has_effort() const { return effort_ > 0; }
  const VertexMap& image() const { return image_; }

  /// Whether some automorphism fixes all vertices below `from` and maps that to `to`. It is then
  /// image().
  bool find(Vertex from, Vertex to) {
    effort_ -= graph_.size();
    std::iota(image_.begin(), image_.end(), 0);
    return place(from, to);
  }

 private:
  bool alike(Vertex u, Vertex v) const {
    const Driver& driver = protocol_.driver;
    return graph_.degree(u) == graph_.degree(v) && driver.weight(u) == driver.weight(v) &&
           driver.detuning(u) == driver.detuning(v) &&
           (protocol_.initial.empty() || protocol_.initial[u] == protocol_.initial[v]);
  }

  /// Gives `vertex` the unused image that now stands at `slot`, and goes on to the next vertex.
  bool place(Vertex vertex, Vertex slot) {
    const Vertex to = image_[slot];
    if (--effort_ <= 0 || !alike(vertex, to)) return false;
    for (Vertex earlier = vertex; earlier-- > 0; --effort_) {
      if (graph_.adjacent(vertex, earlier) != graph_.adjacent(to, image_[earlier])) return false;
    }
    std::swap(image_[vertex], image_[slot]);
    if (vertex + 1 == graph_.size()) return true;
    for (Vertex next = vertex + 1; next < graph_.size(); ++next) {
      if (place(vertex + 1, next)) return true;
    }
    std::swap(image_[vertex], image_[slot]);
    return false;
  }

  const Graph& graph_;
  const Protocol& protocol_;
  std::int64_t effort_ = 2'000'000;
  VertexMap image_;
};

}  // namespace

// Down a chain of stabilisers: each generator joins two orbits of those found before it.
std::vector<VertexMap> symmetries(const Graph& graph, const Protocol& protocol) {
  std::vector<VertexMap> generators;
  AutomorphismSearch search(graph, protocol);
  Partition orbits(graph.size());
  for (Vertex from = graph.size(); from-- > 0;) {
    for (Vertex to = from + 1; to < graph.size() && search.has_effort(); ++to) {
      if (orbits.least(from) == orbits.least(to) || !search.find(from, to)) continue;
      generators.push_back(search.image());
      for (Vertex v = from; v < graph.size(); ++v) orbits.join(v, search.image()[v]);
    }
  }
  return generators;
}

std::vector<std::vector<Vertex>> twin_classes(const Graph& graph) {
  std::map<std::vector<Vertex>, std::vector<Vertex>> by_neighbourhood;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::vector<Vertex> closed(graph.neighbours(v).begin(), graph.neighbours(v).end());
    closed.insert(std::ranges::lower_bound(closed, v), v);
    by_neighbourhood[closed].push_back(v);
  }
  std::vector<std::vector<Vertex>> classes;
  for (auto& [neighbourhood, twins] : by_neighbourhood) {
    if (twins.size() > 1) classes.push_back(std::move(twins));
  }
  std::ranges::sort(classes);
  return classes;
}

}  // namespace misca::qca
