#include "problem/frontier/passes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/hash.hpp"
#include "graph/operations.hpp"
#include "hpc/checkpoint.hpp"
#include "problem/frontier/frontier.hpp"

namespace misca::problem {
namespace {

/// Calls visit(from, to, added) for each move, with `added` 1 if the set gains the vertex, else 0.
template <class Visit>
void for_each_move(const Frontier& frontier, const Visit& visit) {
  std::uint32_t from = 0;
  for (const Frontier::Move& move : frontier.moves()) {
    visit(from, move.without, 0U);
    if (move.with != Frontier::blocked) visit(from, move.with, 1U);
    ++from;
  }
}

/// Lets a count go on in a later job. Only a pass that grows wide looks for its file, since a graph
/// may have millions of components.
class PassCheckpoint {
 public:
  /// A row makes many passes, so the name holds all that one depends on.
  /// `subject` is a hash of its graph, and of its weights or its sizes.
  PassCheckpoint(std::uint64_t subject, std::span<const Vertex> order, Effort& effort)
      : effort_(effort), key_(base::mix(subject, effort.left())) {
    for (const Vertex v : order) key_ = base::mix(key_, v);
  }

  /// Between two vertices. It skips ahead to a saved frontier, or offers the present one.
  template <class... Values>
  void restore_or_offer(Frontier& frontier, Values&... values) {
    if (checkpoint_)
      return checkpoint_->offer(
          std::make_tuple(effort_.left(), frontier.progress(), std::tie(values...)));
    // A checkpoint is collective, and a count is not.
    if (!frontier.wide() || effort_.context().team.size() > 1) return;
    checkpoint_.emplace(effort_.context(), fmt::format("count-{:x}", key_));
    std::tuple<double, Frontier::Progress, std::tuple<Values...>> saved;
    if (!checkpoint_->restore(saved)) return;
    effort_.grant(std::get<0>(saved) - effort_.left());
    frontier.progress() = std::move(std::get<1>(saved));
    std::tie(values...) = std::move(std::get<2>(saved));
  }

 private:
  Effort& effort_;
  std::uint64_t key_;
  std::optional<hpc::Checkpoint> checkpoint_;
};

}  // namespace

std::optional<std::vector<Vertex>> best_set_by_frontier(const Problem& problem,
                                                        std::span<const Vertex> order,
                                                        Effort& effort) {
  Frontier frontier(problem.graph(), order, sizeof(double), effort);
  std::vector<double> heaviest{0};
  std::vector<double> next;
  std::vector<std::vector<std::uint32_t>> origins;  // Of each heaviest set: 2·from + added.
  for (; frontier.advance(); heaviest.swap(next)) {
    next.assign(frontier.states(), -1);
    std::vector<std::uint32_t>& origin = origins.emplace_back(frontier.states());
    frontier.keep(1.0 * sizeof(std::uint32_t) * origin.size());
    const double weight = problem.weight(frontier.vertex());
    for_each_move(frontier, [&](std::uint32_t from, std::uint32_t to, unsigned added) {
      if (heaviest[from] + added * weight <= next[to]) return;
      next[to] = heaviest[from] + added * weight;
      origin[to] = 2 * from + added;
    });
  }
  if (!frontier.finished()) return {};
  std::vector<Vertex> set;
  for (std::size_t place = order.size(), state = 0; place-- > 0;
       state = origins[place][state] / 2) {
    if (origins[place][state] % 2 == 1) set.push_back(order[place]);
  }
  return set;
}

std::optional<Census> census_by_frontier(const Problem& problem, std::span<const Vertex> order,
                                         double margin, Effort& effort) {
  Frontier frontier(problem.graph(), order, sizeof(Census), effort);
  std::vector<Census> values(1);
  std::vector<Census> next;
  PassCheckpoint checkpoint(base::mix(fingerprint(problem), margin), order, effort);
  while (frontier.advance()) {
    next.clear();
    next.reserve(frontier.states());
    const double weight = problem.weight(frontier.vertex());
    for_each_move(frontier, [&](std::uint32_t from, std::uint32_t to, unsigned added) {
      const Census sets = added == 1 ? values[from].with_vertex(weight) : values[from];
      if (to == next.size()) return next.push_back(sets);
      next[to] = next[to].either(sets, margin);
    });
    values.swap(next);
    checkpoint.restore_or_offer(frontier, values);
  }
  if (!frontier.finished()) return {};
  return values[0];
}

// A state's counts start at its own largest size. A set that is far behind in its state stays so,
// as whatever completes it also completes the others.
std::optional<SizeCounts> sizes_by_frontier(const Graph& graph, std::span<const Vertex> order,
                                            Vertex sizes, Effort& effort) {
  Frontier frontier(graph, order, (sizes + 1.0) * sizeof(double), effort);
  std::vector<Vertex> largest{0};
  std::vector<double> counts(sizes);
  counts[0] = 1;
  std::vector<Vertex> next_largest;
  std::vector<double> next;
  PassCheckpoint checkpoint(base::mix(graph::fingerprint(graph), sizes), order, effort);
  while (frontier.advance()) {
    next_largest.assign(frontier.states(), 0);
    for_each_move(frontier, [&](std::uint32_t from, std::uint32_t to, unsigned added) {
      next_largest[to] = std::max(next_largest[to], largest[from] + added);
    });
    next.assign(frontier.states() * sizes, 0);
    for_each_move(frontier, [&](std::size_t from, std::size_t to, unsigned added) {
      const std::size_t behind = next_largest[to] - largest[from] - added;
      for (std::size_t k = behind; k < sizes; ++k)
        next[to * sizes + k] += counts[from * sizes + k - behind];
    });
    largest.swap(next_largest);
    counts.swap(next);
    checkpoint.restore_or_offer(frontier, largest, counts);
  }
  if (!frontier.finished()) return {};
  return SizeCounts(largest[0], std::move(counts));
}

}  // namespace misca::problem
