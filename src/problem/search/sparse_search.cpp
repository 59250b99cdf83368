#include "problem/search/sparse_search.hpp"

#include <optional>

#include "base/hash.hpp"
#include "graph/operations.hpp"
#include "problem/frontier/order.hpp"
#include "problem/frontier/passes.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dead_ends.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/reduction.hpp"

namespace misca::problem {
namespace {

using VertexSet = std::vector<Vertex>;

/// Up to here the search on bit sets is over before reductions would be.
constexpr Vertex tiny_graph_size = 32;

/// No effort would finish a sparse kernel beyond this size. It bounds the depth and the memory.
constexpr Vertex largest_sparse_kernel = 2'000;

/// Branch and reduce. Each function returns the heaviest independent set above `to_beat` that it
/// finds while effort lasts.
class SparseSearch {
 public:
  explicit SparseSearch(Effort& effort) : effort_(effort) {}

  std::optional<VertexSet> of_connected(const Problem& problem, double to_beat) {
    const Graph& graph = problem.graph();
    if (suits_bit_sets(graph)) return search_dense(problem, to_beat, effort_);
    if (effort_.exhausted() || clique_cover_weight(problem) <= to_beat) return {};
    Vertex hub = 0;
    for (Vertex v = 1; v < graph.size(); ++v) {
      if (graph.degree(v) > graph.degree(hub)) hub = v;
    }
    VertexSet removed{hub};
    std::optional<VertexSet> without_hub = without(problem, removed, to_beat);
    if (without_hub) to_beat = clearly_above(problem.weight_of(*without_hub));
    removed.insert(removed.end(), graph.neighbours(hub).begin(), graph.neighbours(hub).end());
    std::optional<VertexSet> with_hub = without(problem, removed, to_beat - problem.weight(hub));
    if (!with_hub) return without_hub;
    with_hub->push_back(hub);
    return with_hub;
  }

 private:
  std::optional<VertexSet> without(const Problem& problem, const VertexSet& removed,
                                   double to_beat) {
    if (effort_.exhausted()) return {};
    std::optional<VertexSet> lifted;
    // `removed` is the hub, alone or with its neighbours.
    const auto key = [&] { return base::hash_of(fingerprint(problem), removed.size(), to_beat); };
    DeadEnds::explore(effort_, key, [&] {
      const Kernel kernel = reduce(problem, removed, effort_);
      const auto set = of_components(kernel.problem, to_beat - kernel.gain);
      if (set) lifted = kernel.lift(*set);
      return set.has_value();
    });
    return lifted;
  }

  /// The smaller components are solved outright, and the largest has to make up the rest.
  std::optional<VertexSet> of_components(const Problem& problem, double to_beat) {
    const std::vector<VertexSet> parts = graph::smallest_components_first(problem.graph());
    if (parts.size() <= 1) return of_connected(problem, to_beat);
    VertexSet set;
    for (const VertexSet& part : parts) {
      const double rest = &part == &parts.back() ? to_beat - problem.weight_of(set) : 0;
      const auto found = of_connected(problem.part(part), rest);
      if (!found) return {};
      for (const Vertex v : *found) set.push_back(part[v]);
    }
    return set;
  }

  Effort& effort_;
};

/// The steps of the first attempts of a race are between this and 16 times as many.
constexpr double shortest_attempt = 1e6;

/// `preparation` pays for what takes polynomial time, and `branching` for the rest.
///
/// Nothing tells beforehand whether branching or a frontier is quicker, so they take turns with
/// growing shares of the effort. Only the attempt that ends the race is paid for.
MisSearch search_component(const Problem& problem, Effort& preparation, Effort& branching) {
  if (auto set = bipartite_mis(problem, preparation)) return {std::move(*set), true};
  VertexSet set = peel(problem, preparation);
  if (clique_cover_weight(problem) <= clearly_above(problem.weight_of(set)))
    return {std::move(set), true};
  if (branching.exhausted()) return {std::move(set), false};

  const bool can_branch =
      problem.size() <= largest_sparse_kernel || suits_bit_sets(problem.graph());
  const auto branch = [&](Effort& effort) {
    if (!can_branch) return false;
    const double to_beat = clearly_above(problem.weight_of(set));
    if (auto better = SparseSearch(effort).of_connected(problem, to_beat)) set = std::move(*better);
    return !effort.exhausted();
  };
  VertexSet order;
  const auto sweep = [&](Effort& effort) {
    if (order.empty()) order = narrow_order(problem.graph(), preparation);
    const auto key = [&] { return fingerprint(problem); };
    return DeadEnds::explore(effort, key, [&] {
      auto best = best_set_by_frontier(problem, order, effort);
      if (best) set = std::move(*best);
      return best.has_value();
    });
  };
  const auto attempt = [&](const auto& method, double steps) {
    Effort effort = branching.with(steps);
    if (!method(effort)) return false;
    branching.grant(effort.left() - steps);
    return true;
  };

  double steps = branching.left();
  while (steps > 16 * shortest_attempt) steps /= 16;
  for (; steps < branching.left(); steps *= 16) {
    if (attempt(branch, steps) || attempt(sweep, steps)) return {std::move(set), true};
  }
  const bool proven = (steps > shortest_attempt && attempt(sweep, steps)) || branch(branching);
  return {std::move(set), proven};
}

}  // namespace

MisSearch search_within(const Problem& problem, Effort& branching) {
  const Graph& graph = problem.graph();
  if (graph.size() <= tiny_graph_size) {
    const VertexSet set = search_dense(problem, 0, branching).value_or(VertexSet());
    return {made_maximal(graph, set), !branching.exhausted()};
  }

  // A huge graph that the reductions solve should not fail for its size alone.
  Effort preparation = branching;
  preparation.grant(100.0 * (graph.size() + graph.edge_count()));
  const Kernel kernel = reduce(problem, {}, preparation);
  const Problem& rest = kernel.problem;
  VertexSet set;
  bool proven = true;
  for (const VertexSet& part : graph::smallest_components_first(rest.graph())) {
    const MisSearch found = part.size() == rest.size()
                                ? search_component(rest, preparation, branching)
                                : search_component(rest.part(part), preparation, branching);
    for (const Vertex v : found.best_set) set.push_back(part[v]);
    proven = proven && found.proven;
  }
  return {made_maximal(graph, kernel.lift(set)), proven};
}

}  // namespace misca::problem
