#include "problem/frontier/passes.hpp"

#include <algorithm>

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
  for (; frontier.advance(); values.swap(next)) {
    next.clear();
    next.reserve(frontier.states());
    const double weight = problem.weight(frontier.vertex());
    for_each_move(frontier, [&](std::uint32_t from, std::uint32_t to, unsigned added) {
      const Census sets = added == 1 ? values[from].with_vertex(weight) : values[from];
      if (to == next.size()) return next.push_back(sets);
      next[to] = next[to].either(sets, margin);
    });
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
  for (; frontier.advance(); largest.swap(next_largest), counts.swap(next)) {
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
  }
  if (!frontier.finished()) return {};
  return SizeCounts(largest[0], std::move(counts));
}

}  // namespace misca::problem
