#include "qca/operators/counting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <limits>
#include <numeric>
#include <vector>

#include "misca/errors.hpp"
#include "problem/counts.hpp"

namespace misca::qca {
namespace {

/// The subsets of one maximal set, taken greedily from the low degrees up.
SetCounts greedy_lower_bound(const Graph& graph) {
  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Vertex v) { return graph.degree(v); });
  std::vector<bool> blocked(graph.size());
  int size = 0;
  for (const Vertex v : order) {
    if (blocked[v]) continue;
    size = std::min(size + 1, 200);  // Products of these counts must stay finite.
    for (const Vertex u : graph.neighbours(v)) blocked[u] = true;
  }
  const double subsets = std::ldexp(1.0, size);
  return {.sets = subsets, .maximal = 1, .steps = subsets * size / 2, .complete = false};
}

class SetCounter {
 public:
  SetCounter(const Graph& graph, const std::function<bool(const SetCounts&)>& hopeless)
      : graph_(graph), hopeless_(hopeless), free_(max_size + 2) {
    free_[0].resize(graph.size());
    std::iota(free_[0].begin(), free_[0].end(), 0);
    visit(0, 0);
  }

  SetCounts counts;

 private:
  /// The subsets of a larger set could never all be counted.
  static constexpr std::size_t max_size = 64;

  /// Counts the set whose free vertices are free_[size], and its extensions from vertex `first` on.
  void visit(std::size_t size, Vertex first) {
    const std::vector<Vertex>& free = free_[size];
    counts.sets += 1;
    counts.maximal += free.empty() ? 1 : 0;
    counts.steps += static_cast<double>(size);
    if (size > max_size || (++visits_ % 1024 == 0 && hopeless_(counts))) counts.complete = false;
    for (auto v = std::ranges::lower_bound(free, first); v != free.end() && counts.complete; ++v) {
      std::vector<Vertex>& next = free_[size + 1];
      next.clear();
      std::ranges::set_difference(free, graph_.neighbours(*v), std::back_inserter(next));
      next.erase(std::ranges::lower_bound(next, *v));
      visit(size + 1, *v);
    }
  }

  const Graph& graph_;
  const std::function<bool(const SetCounts&)>& hopeless_;
  std::vector<std::vector<Vertex>> free_;
  std::uint64_t visits_ = 0;
};

}  // namespace

bool complete_by_census(const Graph& graph, SetCounts& counts) {
  const problem::SetCounts census = problem::count_sets(graph, 30'000);
  if (!std::isfinite(census.independent) || !std::isfinite(census.maximal)) return false;
  counts.steps *= census.independent / counts.sets;
  counts.sets = census.independent;
  counts.maximal = census.maximal;
  return true;
}

SetCounts count_sets(const Graph& graph, const std::function<bool(const SetCounts&)>& hopeless) {
  const SetCounts bound = greedy_lower_bound(graph);
  return hopeless(bound) ? bound : SetCounter(graph, hopeless).counts;
}

SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what, std::string_view advice) {
  return require_sets_fit(graph, context, bytes, what,
                          [&](const SetCounts&) { return std::string(advice); });
}

SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what,
                           const std::function<std::string(const SetCounts&)>& advice) {
  constexpr double most_sets = std::numeric_limits<std::int32_t>::max();
  // Counting a million sets takes a moment, and lets the message say what is really needed.
  SetCounts counts = count_sets(graph, [&](const SetCounts& so_far) {
    return so_far.sets > most_sets || (so_far.sets > 2e6 && bytes(so_far) > context.memory);
  });
  const bool counted =
      counts.complete || (counts.sets <= most_sets && complete_by_census(graph, counts));
  const std::string subject =
      fmt::format("{} on {}{:.6g} independent sets", what, counted ? "" : "at least ", counts.sets);
  const bool numberable = counts.sets <= most_sets;
  const std::string remedy =
      numberable
          ? advice(counts)
          : "No number of ranks takes over 2^31 sets. Try a smaller graph, or `misca pca` or "
            "`misca relax`, which sample graphs of any size.";
  context.require_memory(bytes(counts), subject, remedy);
  if (!counts.complete || !numberable) {
    throw TooLarge(fmt::format("{} is too large. {}", subject, remedy));
  }
  return counts;
}

}  // namespace misca::qca
