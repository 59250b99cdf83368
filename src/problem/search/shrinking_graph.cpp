#include "problem/search/shrinking_graph.hpp"

#include <algorithm>

namespace misca::problem {

ShrinkingGraph::ShrinkingGraph(const Graph& graph) : present_(graph.size(), 1) {
  lists_.reserve(graph.size());
  pool_.reserve(3 * graph.edge_count());
  for (Vertex v = 0; v < graph.size(); ++v) {
    const Vertex count = graph.degree(v);
    lists_.push_back({pool_.size(), count, count, count});
    pool_.insert(pool_.end(), graph.neighbours(v).begin(), graph.neighbours(v).end());
    if (count < 3) low_degree.push_back(v);
  }
}

bool ShrinkingGraph::adjacent(Vertex u, Vertex v) {
  if (degree(v) < degree(u)) std::swap(u, v);
  return any_neighbour(u, [&](Vertex w) { return w == v; });
}

void ShrinkingGraph::join(Vertex u, Vertex v) {
  append(u, v);
  append(v, u);
}

void ShrinkingGraph::remove(Vertex v) {
  present_[v] = 0;
  each_neighbour(v, [&](Vertex u) {
    if (--lists_[u].degree < 3) low_degree.push_back(u);
  });
}

void ShrinkingGraph::append(Vertex v, Vertex neighbour) {
  List& list = lists_[v];
  if (list.length == list.capacity) {
    list.capacity = 2 * list.length + 2;
    const std::size_t begin = pool_.size();
    pool_.resize(begin + list.capacity);
    std::copy_n(pool_.begin() + list.begin, list.length, pool_.begin() + begin);
    list.begin = begin;
  }
  pool_[list.begin + list.length++] = neighbour;
  ++list.degree;
}

}  // namespace misca::problem
