#include "problem/mis.hpp"

#include <algorithm>
#include <optional>

#include "graph/operations.hpp"
#include "problem/problem.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/reduction.hpp"

namespace misca::problem {
namespace {

using VertexSet = std::vector<Vertex>;

/// Up to here the search on bit sets is over before reductions would be.
constexpr Vertex tiny_graph_size = 32;

/// No effort would finish a kernel beyond these sizes. They bound the depth and the memory.
constexpr Vertex largest_sparse_kernel = 2'000;
constexpr Vertex largest_dense_kernel = 10'000;

bool suits_bit_sets(const Graph& graph) {
  const double n = graph.size();
  return n <= 64 || (n <= largest_dense_kernel && 2.0 * graph.edge_count() >= 0.06 * n * n);
}

/// Branch and reduce. Each function returns the largest independent set with more than `to_beat`
/// vertices that it finds while effort lasts.
class SparseSearch {
 public:
  explicit SparseSearch(Effort& effort) : effort_(effort) {}

  std::optional<VertexSet> of_connected(const Graph& graph, int to_beat) {
    if (suits_bit_sets(graph)) return search_dense(graph, to_beat, effort_);
    if (effort_.exhausted() || clique_cover_size(graph) <= to_beat) return {};
    Vertex hub = 0;
    for (Vertex v = 1; v < graph.size(); ++v) {
      if (graph.degree(v) > graph.degree(hub)) hub = v;
    }
    VertexSet removed{hub};
    std::optional<VertexSet> without_hub = without(graph, removed, to_beat);
    if (without_hub) to_beat = static_cast<int>(without_hub->size());
    removed.insert(removed.end(), graph.neighbours(hub).begin(), graph.neighbours(hub).end());
    std::optional<VertexSet> with_hub = without(graph, removed, to_beat - 1);
    if (!with_hub) return without_hub;
    with_hub->push_back(hub);
    return with_hub;
  }

 private:
  std::optional<VertexSet> without(const Graph& graph, const VertexSet& removed, int to_beat) {
    if (effort_.exhausted()) return {};
    const Kernel kernel = reduce(graph, removed, effort_);
    const auto set = of_components(kernel.graph, to_beat - static_cast<int>(kernel.gain()));
    if (!set) return {};
    return kernel.lift(*set);
  }

  /// The smaller components are solved outright, and the largest has to make up the rest.
  std::optional<VertexSet> of_components(const Graph& graph, int to_beat) {
    const std::vector<VertexSet> parts = graph::smallest_components_first(graph);
    if (parts.size() <= 1) return of_connected(graph, to_beat);
    VertexSet set;
    for (const VertexSet& part : parts) {
      const int rest = &part == &parts.back() ? to_beat - static_cast<int>(set.size()) : 0;
      const auto found = of_connected(graph::induced_subgraph(graph, part), rest);
      if (!found) return {};
      for (const Vertex v : *found) set.push_back(part[v]);
    }
    return set;
  }

  Effort& effort_;
};

/// `preparation` pays for what takes polynomial time, and `branching` for the rest.
MisSearch search_component(const Graph& graph, Effort& preparation, Effort& branching) {
  if (auto set = bipartite_mis(graph, preparation)) return {std::move(*set), true};
  VertexSet set = peel(graph, preparation);
  const int size = static_cast<int>(set.size());
  if (clique_cover_size(graph) == size) return {std::move(set), true};
  if (branching.exhausted() || (graph.size() > largest_sparse_kernel && !suits_bit_sets(graph))) {
    return {std::move(set), false};
  }
  if (auto larger = SparseSearch(branching).of_connected(graph, size)) set = std::move(*larger);
  return {std::move(set), !branching.exhausted()};
}

}  // namespace

MisSearch search_mis(const Graph& graph, std::uint64_t effort, const hpc::Context& context) {
  const double steps = Effort::steps_per_node * static_cast<double>(effort);
  Effort branching(steps, context);
  if (graph.size() <= tiny_graph_size) {
    const VertexSet set = search_dense(graph, 0, branching).value_or(VertexSet());
    return {made_maximal(graph, set), !branching.exhausted()};
  }

  // A huge graph that the reductions solve should not fail for its size alone.
  Effort preparation(steps + 100.0 * (graph.size() + graph.edge_count()), context);
  const Kernel kernel = reduce(graph, {}, preparation);
  VertexSet set;
  bool proven = true;
  for (const VertexSet& part : graph::smallest_components_first(kernel.graph)) {
    const MisSearch found =
        part.size() == kernel.graph.size()
            ? search_component(kernel.graph, preparation, branching)
            : search_component(graph::induced_subgraph(kernel.graph, part), preparation, branching);
    for (const Vertex v : found.best_set) set.push_back(part[v]);
    proven = proven && found.proven;
  }
  return {made_maximal(graph, kernel.lift(set)), proven};
}

MisSearch Problem::search(std::uint64_t effort, const hpc::Context& context) const {
  return search_mis(graph_, effort, context);
}

}  // namespace misca::problem
