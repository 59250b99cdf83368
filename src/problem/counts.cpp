#include "problem/counts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/operations.hpp"
#include "problem/problem.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/set_counter.hpp"

namespace misca::problem {
namespace {

constexpr double unknown_count = std::numeric_limits<double>::quiet_NaN();

/// Multiplies counts, which are at least 1. Sums and products of whole numbers are exact in a
/// double as long as the result is under 2⁵³, and a huge count stays huge whatever an unknown
/// factor is.
void multiply_count(double& count, double factor) {
  const bool huge = std::isinf(count) || factor >= 0x1p53 || count * factor >= 0x1p53;
  count = huge ? std::numeric_limits<double>::infinity() : count * factor;
}

class CountByComponents {
 public:
  CountByComponents(std::uint64_t effort, const hpc::Context& context, bool lists_best_sets)
      : nodes_(lists_best_sets ? effort : 0),
        context_(context),
        for_census_(Effort::steps_per_node * effort, context),
        for_maximal_(for_census_),
        for_listing_(for_census_) {}

  SetCounts of(const Graph& graph) {
    for (const std::vector<Vertex>& part : graph::smallest_components_first(graph)) {
      if (std::isinf(counts_.maximum)) break;
      if (part.size() == 1) {
        multiply_independent(Census() + Census().with_vertex(), true);
      } else {
        part.size() == graph.size() ? add(graph) : add(graph::induced_subgraph(graph, part));
      }
    }
    return counts_;
  }

 private:
  struct Counted {
    Census census;
    double maximal = 0;
  };

  void add(const Graph& component) {
    const int greedy = static_cast<int>(made_maximal(component, {}).size());
    const bool small = component.size() <= largest_counted_component;
    const bool tried = (small || greedy < 32) && nodes_left();
    auto [census, maximal] = tried ? count(component, 0) : Counted();
    const bool done = tried && !for_census_.exhausted();
    if (!done) census.all = std::max(census.all, std::ldexp(1.0, greedy));
    if (!done) census.best = small ? list_best_sets(component) : unknown_count;
    multiply_independent(census, done);
    multiply_count(counts_.maximal, tried && !for_maximal_.exhausted() ? maximal : unknown_count);
    multiply_count(counts_.maximum, census.best);
    if (std::isinf(counts_.maximum)) counts_.independent = counts_.maximal = counts_.maximum;
  }

  void multiply_independent(const Census& census, bool exact) {
    counts_.summed_sizes =
        counts_.summed_sizes * census.all + counts_.independent * census.summed_sizes;
    counts_.independent_at_least = std::min(counts_.independent_at_least * census.all, 1e60);
    multiply_count(counts_.independent, exact ? census.all : unknown_count);
  }

  bool nodes_left() const { return !for_census_.exhausted() || !for_maximal_.exhausted(); }

  /// The sets of the vertices from `first` on. Beyond the widest bit sets, it sorts them by their
  /// lowest vertex, which leaves little of a dense graph.
  Counted count(const Graph& graph, Vertex first) {
    if (graph.size() <= 64) return count_with<1>(graph, first);
    if (graph.size() <= 256) return count_with<4>(graph, first);
    if (graph.size() <= largest_counted_component) return count_with<16>(graph, first);
    Counted total;
    for (Vertex v = first; v < graph.size() && nodes_left(); ++v) {
      std::vector<Vertex> rest;
      std::vector<Edge> edges;
      for (Vertex u = 0; u < graph.size(); ++u) {
        if (u == v || graph.adjacent(v, u)) continue;
        for (Vertex i = 0; i < rest.size(); ++i) {
          if (graph.adjacent(u, rest[i])) edges.emplace_back(i, rest.size());
        }
        rest.push_back(u);
      }
      for (Effort* effort : {&for_census_, &for_maximal_}) {
        effort->spend(graph.size() + 10 * rest.size() * rest.size());
      }
      const Counted others =
          count(Graph(rest.size(), edges), std::ranges::lower_bound(rest, v) - rest.begin());
      total = {total.census + others.census.with_vertex(), total.maximal + others.maximal};
    }
    return total;
  }

  template <std::size_t words>
  Counted count_with(const Graph& graph, Vertex first) {
    const SetCounter<words> counter(graph, first);
    return {counter.census(for_census_),
            std::isinf(counts_.maximal) ? 1 : counter.maximal_sets(for_maximal_)};
  }

  /// Bounds skip most sets, so this reaches graphs on which the census fails, if their MIS are few.
  double list_best_sets(const Graph& component) {
    if (nodes_ == 0 || std::isnan(counts_.maximum)) return unknown_count;
    const MisSearch search = search_mis(component, nodes_, context_);
    if (!search.proven) return unknown_count;
    const auto listed =
        count_dense(component, static_cast<int>(search.best_set.size()), for_listing_);
    return for_listing_.exhausted() ? unknown_count : static_cast<double>(listed);
  }

  std::uint64_t nodes_;  ///< Of the search that a listing needs.
  const hpc::Context& context_;
  Effort for_census_;
  Effort for_maximal_;
  Effort for_listing_;
  SetCounts counts_;
};

}  // namespace

SetCounts count_sets(const Graph& graph, std::uint64_t effort, const hpc::Context& context) {
  return CountByComponents(effort, context, false).of(graph);
}

SetCounts Problem::counts(std::uint64_t effort, const hpc::Context& context) const {
  return CountByComponents(effort, context, true).of(graph_);
}

}  // namespace misca::problem
