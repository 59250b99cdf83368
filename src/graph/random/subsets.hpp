#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/random.hpp"
#include "misca/graph.hpp"

// Random sets of numbers, and edges as numbers. Every set is an increasing list.
namespace misca::graph {

constexpr std::uint64_t pair_count(std::uint64_t n) { return n * (n - 1) / 2; }

/// The place of the pair of different vertices in the order 0-1, 0-2, 1-2, 0-3, …
constexpr std::uint64_t pair_number(Vertex u, Vertex v) {
  return u < v ? pair_count(v) + u : pair_count(u) + v;
}

/// The inverse of pair_number.
Edge numbered_pair(std::uint64_t number);

Graph graph_of_pairs(Vertex n, std::span<const std::uint64_t> numbers);

/// The numbers below `total` that are not in `set`.
std::vector<std::uint64_t> other_numbers(std::span<const std::uint64_t> set, std::uint64_t total);

/// A uniform choice among the sets of `size` numbers below `total` that contain `required`.
std::vector<std::uint64_t> random_superset(const std::vector<std::uint64_t>& required,
                                           std::uint64_t size, std::uint64_t total,
                                           hpc::RandomStream& random);

}  // namespace misca::graph
