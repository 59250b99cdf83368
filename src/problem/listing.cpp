#include "problem/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <vector>

#include "problem/search/dead_ends.hpp"
#include "problem/search/dense_search.hpp"
#include "problem/search/sparse_search.hpp"

namespace misca::problem {
namespace {

/// Lawler's partition. Given one maximal set s₁ < s₂ < …, any other set lacks a first sᵢ. For each
/// i, those sets are s₁ … sᵢ₋₁ with a set of a smaller problem, which a search tells to be worth
/// listing or not. So the lister reaches whatever the search does.
class BestSetLister {
 public:
  /// `visit` returns whether to go on.
  BestSetLister(Effort& effort, std::function<bool(std::span<const Vertex>)> visit)
      : effort_(effort), visit_(std::move(visit)) {}

  Listing list(const Problem& problem) {
    const MisSearch search = search_within(problem, effort_);
    if (!search.proven) return Listing::gave_up;
    std::vector<Vertex> names(problem.size());
    std::iota(names.begin(), names.end(), 0);
    const double to_beat = problem.weight_of(search.best_set) * (1 - tie_tolerance);
    problem.size() > 0 ? list_heavier(problem, names, to_beat, search) : emit(names, {});
    return outcome_;
  }

 private:
  /// Lists `fixed_` with each set of `rest` that is heavier than `to_beat`. `names` gives the
  /// vertices of `rest` their numbers in the whole graph.
  void list_heavier(const Problem& rest, std::span<const Vertex> names, double to_beat,
                    const std::optional<MisSearch>& searched = {}) {
    if (suits_bit_sets(rest.graph())) {
      for_heavier_sets(rest, to_beat, effort_, [&](std::span<const Vertex> set, double) {
        emit(names, set);
        return outcome_ == Listing::complete ? to_beat : std::numeric_limits<double>::infinity();
      });
    } else {
      effort_.spend(100 * (rest.size() + rest.graph().edge_count()));
      const MisSearch search = searched ? *searched : search_within(rest, effort_);
      if (rest.weight_of(search.best_set) > to_beat) {
        emit(names, search.best_set);
        list_others(rest, names, to_beat, search.best_set);
      } else if (!search.proven) {
        outcome_ = Listing::gave_up;
      }
    }
    if (outcome_ == Listing::complete && effort_.exhausted()) outcome_ = Listing::gave_up;
  }

  /// The smallest problems come first, since their sets are the cheapest.
  void list_others(const Problem& rest, std::span<const Vertex> names, double to_beat,
                   std::span<const Vertex> set) {
    std::vector<Vertex> first_blocker(
        rest.size());  // The least i with the vertex in or next to sᵢ.
    for (Vertex i = set.size(); i-- > 0;) {
      first_blocker[set[i]] = i;
      for (const Vertex u : rest.graph().neighbours(set[i])) first_blocker[u] = i;
    }
    std::vector<double> still_to_beat{to_beat};
    for (const Vertex v : set) {
      fixed_.push_back(names[v]);
      still_to_beat.push_back(still_to_beat.back() - rest.weight(v));
    }
    for (Vertex i = set.size(); i-- > 0 && outcome_ == Listing::complete;) {
      fixed_.pop_back();
      std::vector<Vertex> free;
      std::vector<Vertex> free_names;
      for (Vertex v = 0; v < rest.size(); ++v) {
        if (first_blocker[v] < i || v == set[i]) continue;
        free.push_back(v);
        free_names.push_back(names[v]);
      }
      list_heavier(rest.part(free), free_names, still_to_beat[i]);
    }
  }

  void emit(std::span<const Vertex> names, std::span<const Vertex> set) {
    std::vector<Vertex> whole = fixed_;
    for (const Vertex v : set) whole.push_back(names[v]);
    const auto unsorted = std::ranges::is_sorted_until(whole);
    std::sort(unsorted, whole.end());
    std::ranges::inplace_merge(whole, unsorted);
    if (!visit_(whole)) outcome_ = Listing::more;
  }

  Effort& effort_;
  std::function<bool(std::span<const Vertex>)> visit_;
  std::vector<Vertex> fixed_;
  Listing outcome_ = Listing::complete;
};

}  // namespace

Listing list_best_sets(const Problem& problem, std::uint64_t limit,
                       const std::function<void(std::span<const Vertex>)>& visit,
                       std::uint64_t effort, const hpc::Context& context) {
  const double allowance = Effort::steps_per_node * static_cast<double>(effort);
  Effort steps(allowance, context);
  DeadEnds dead_ends(problem, "optima", steps);
  const auto pass_on = [&](std::span<const Vertex> set) {
    if (limit-- == 0) return false;
    visit(set);
    // Once exhausted, a search has been cut short, and the listing must end.
    if (!steps.exhausted()) steps.grant(allowance - steps.left());
    return true;
  };
  return BestSetLister(steps, pass_on).list(problem);
}

double count_by_listing(const Problem& problem, std::uint64_t effort, const hpc::Context& context) {
  Effort steps(Effort::steps_per_node * static_cast<double>(effort), context);
  DeadEnds dead_ends(problem, "optima-count", steps);
  double count = 0;
  const auto add = [&](std::span<const Vertex> set) {
    steps.spend(100 + 5 * set.size());
    ++count;
    return true;
  };
  const bool complete = BestSetLister(steps, add).list(problem) == Listing::complete;
  return complete ? count : std::numeric_limits<double>::quiet_NaN();
}

std::optional<SizeCounts> count_largest_by_listing(const Graph& graph, Vertex sizes,
                                                   std::uint64_t nodes, Effort& effort) {
  if (nodes == 0 || graph.size() > largest_counted_component) return {};
  const MisSearch search = search_mis(graph, nodes, effort.context());
  if (!search.proven) return {};
  const auto largest = static_cast<Vertex>(search.best_set.size());
  std::vector<double> counts(sizes);
  if (largest < sizes) counts[largest] = 1;  // The empty set.
  const double to_beat = largest - std::min(largest, sizes);
  const Problem problem(graph);
  DeadEnds dead_ends(problem, fmt::format("largest-{}", sizes), effort);
  for_heavier_sets(problem, to_beat, effort, [&](std::span<const Vertex> set, double) {
    if (!set.empty()) ++counts[largest - set.size()];
    return to_beat;
  });
  if (effort.exhausted()) return {};
  return SizeCounts(largest, std::move(counts));
}

}  // namespace misca::problem
