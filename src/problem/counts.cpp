#include "problem/counts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/operations.hpp"
#include "problem/frontier/order.hpp"
#include "problem/frontier/passes.hpp"
#include "problem/listing.hpp"
#include "problem/search/bounds.hpp"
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

/// Of a SetCounter, with its table.
constexpr double bytes_per_node = 150;

/// A SetCounter takes a moment on so many vertices.
constexpr Vertex small_piece = 32;

/// Whether M is sure to be 2⁵³ or more. No induced subgraph has more maximal sets than the graph,
/// and those of pieces that do not touch multiply.
bool has_huge_maximal_count(const Graph& graph) {
  std::vector<bool> used(graph.size());
  double count = 1;
  for (Vertex start = 0; start < graph.size() && graph.size() > 100 && count < 0x1p53; ++start) {
    if (used[start]) continue;
    used[start] = true;
    std::vector<Vertex> piece{start};
    for (std::size_t i = 0; i < piece.size(); ++i) {
      for (const Vertex u : graph.neighbours(piece[i])) {
        if (!used[u] && piece.size() < small_piece) piece.push_back(u);
        used[u] = true;
      }
    }
    std::ranges::sort(piece);
    count *= count_sets(graph::induced_subgraph(graph, piece)).maximal;
  }
  return count >= 0x1p53;
}

/// Whether a set ties with the best depends on the optimum of the whole graph, which a component
/// does not know. So the census keeps all that might, and is right if the lightest of them does.
class CountByComponents {
 public:
  CountByComponents(const Problem& problem, std::uint64_t effort, const hpc::Context& context,
                    bool thorough)
      : problem_(problem),
        nodes_(thorough ? effort : 0),
        context_(context),
        for_frontier_(Effort::steps_per_node * effort, context),
        for_listing_(for_frontier_),
        for_census_(
            Effort::steps_per_node * std::min(1.0 * effort, context.memory / bytes_per_node),
            context),
        for_maximal_(for_census_) {
    for (const double weight : problem.weights()) margin_ += tie_tolerance * weight;
    best_are_maximal_ =
        std::ranges::all_of(problem.weights(), [&](double weight) { return weight > margin_; });
  }

  SetCounts count_all() {
    for (const std::vector<Vertex>& part : graph::smallest_components_first(problem_.graph())) {
      if (part.size() == 1) {
        multiply(Census().either(Census().with_vertex(problem_.weight(part[0])), margin_), true);
      } else {
        part.size() == problem_.size() ? add(problem_) : add(problem_.part(part));
      }
      if (std::isinf(counts_.maximum) && best_are_maximal_ && all_tie()) {
        counts_.independent = counts_.maximal = counts_.maximum;
        break;
      }
    }
    if (problem_.weighted() && (std::isnan(counts_.maximum) || !all_tie())) {
      counts_.maximum = count_by_listing(problem_, nodes_, context_);
    }
    return counts_;
  }

 private:
  struct Counted {
    Census census;
    double maximal = 0;
  };

  bool all_tie() const { return Optimum{heaviest_}.attained_by(lightest_); }

  void add(const Problem& component) {
    const Graph& graph = component.graph();
    std::optional<Census> swept;
    if (nodes_ > 0 && graph.size() > small_piece)
      swept =
          census_by_frontier(component, narrow_order(graph, for_frontier_), margin_, for_frontier_);
    if (swept && has_huge_maximal_count(graph)) multiply_count(counts_.maximal, 0x1p53);

    const int greedy = static_cast<int>(made_maximal(graph, {}).size());
    const bool small = graph.size() <= largest_counted_component;
    wants_census_ = !swept;
    const bool tried = (small || greedy < 32) && nodes_left();
    auto [census, maximal] = tried ? count(component, 0) : Counted();
    const bool done = swept || (tried && !for_census_.exhausted());
    if (!done) {
      census.all = std::max(census.all, std::ldexp(1.0, greedy));
      census.best = problem_.weighted() ? unknown_count : count_largest(component);
      census.lightest = census.heaviest;
    }
    multiply(swept.value_or(census), done);
    multiply_count(counts_.maximal, tried && !for_maximal_.exhausted() ? maximal : unknown_count);
  }

  void multiply(const Census& census, bool exact) {
    counts_.summed_sizes =
        counts_.summed_sizes * census.all + counts_.independent * census.summed_sizes;
    counts_.independent_at_least = std::min(counts_.independent_at_least * census.all, 1e60);
    multiply_count(counts_.independent, exact ? census.all : unknown_count);
    multiply_count(counts_.maximum, census.best);
    heaviest_ += census.heaviest;
    lightest_ += census.lightest;
  }

  bool nodes_left() const {
    return (wants_census_ && !for_census_.exhausted()) ||
           (!std::isinf(counts_.maximal) && !for_maximal_.exhausted());
  }

  /// The sets of the vertices from `first` on. Beyond the widest bit sets, it sorts them by their
  /// lowest vertex, which leaves little of a dense graph.
  Counted count(const Problem& problem, Vertex first) {
    const Graph& graph = problem.graph();
    if (graph.size() <= 64) return count_with<1>(problem, first);
    if (graph.size() <= 256) return count_with<4>(problem, first);
    if (graph.size() <= largest_counted_component) return count_with<16>(problem, first);
    Counted total;
    for (Vertex v = first; v < graph.size() && nodes_left(); ++v) {
      std::vector<Vertex> rest;
      std::vector<double> weights;
      std::vector<Edge> edges;
      for (Vertex u = 0; u < graph.size(); ++u) {
        if (u == v || graph.adjacent(v, u)) continue;
        for (Vertex i = 0; i < rest.size(); ++i) {
          if (graph.adjacent(u, rest[i])) edges.emplace_back(i, rest.size());
        }
        rest.push_back(u);
        weights.push_back(problem.weight(u));
      }
      for (Effort* effort : {&for_census_, &for_maximal_}) {
        effort->spend(graph.size() + 10 * rest.size() * rest.size());
      }
      const Counted others = count({Graph(rest.size(), edges), weights},
                                   std::ranges::lower_bound(rest, v) - rest.begin());
      total = {total.census.either(others.census.with_vertex(problem.weight(v)), margin_),
               total.maximal + others.maximal};
    }
    return total;
  }

  template <std::size_t words>
  Counted count_with(const Problem& problem, Vertex first) {
    const SetCounter<words> counter(problem, first, margin_);
    return {wants_census_ ? counter.census(for_census_) : Census(),
            std::isinf(counts_.maximal) ? 1 : counter.maximal_sets(for_maximal_)};
  }

  double count_largest(const Problem& component) {
    if (std::isnan(counts_.maximum)) return unknown_count;
    const auto counts = count_largest_by_listing(component.graph(), 1, nodes_, for_listing_);
    return counts ? counts->from_largest()[0] : unknown_count;
  }

  const Problem& problem_;
  std::uint64_t nodes_;  ///< Of the search that a listing needs. 0 also rules out the frontier.
  const hpc::Context& context_;
  Effort for_frontier_;
  Effort for_listing_;
  Effort for_census_;
  Effort for_maximal_;
  bool wants_census_ = true;  ///< Of the present component, which the frontier did not reach.
  double margin_ = 0;         ///< No set ties that is further behind.
  bool best_are_maximal_;
  SetCounts counts_;
  double heaviest_ = 0;  ///< With `lightest_`, the range of what counts_.maximum holds.
  double lightest_ = 0;
};

}  // namespace

SetCounts count_sets(const Graph& graph, std::uint64_t effort, const hpc::Context& context) {
  return CountByComponents(graph, effort, context, false).count_all();
}

SetCounts Problem::counts(std::uint64_t effort, const hpc::Context& context) const {
  if (!weighted_ && !weights_.empty()) return Problem(graph_).counts(effort, context);
  return CountByComponents(*this, effort, context, true).count_all();
}

}  // namespace misca::problem
