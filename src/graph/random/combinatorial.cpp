#include <algorithm>
#include <cmath>

#include "graph/random/generators.hpp"
#include "graph/random/subsets.hpp"

namespace misca::graph {
namespace {

/// Pairs the loose ends of edges at random and adds the pairs to `edges`. Returns the ends that
/// would have made a loop or a repeated edge.
std::vector<Vertex> join_loose_ends(std::vector<Vertex> ends, std::vector<std::uint64_t>& edges,
                                    hpc::RandomStream& random) {
  for (std::size_t i = ends.size(); i > 1; --i) std::swap(ends[i - 1], ends[random.below(i)]);
  std::vector<Vertex> loose;
  const std::size_t old_count = edges.size();
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    if (ends[i] == ends[i + 1]) {
      loose.insert(loose.end(), 2, ends[i]);
    } else {
      edges.push_back(pair_number(ends[i], ends[i + 1]));
    }
  }
  std::sort(edges.begin() + old_count, edges.end());
  std::inplace_merge(edges.begin(), edges.begin() + old_count, edges.end());
  for (std::size_t i = 1; i < edges.size(); ++i) {
    if (edges[i] != edges[i - 1]) continue;
    const auto [u, v] = numbered_pair(edges[i]);
    loose.insert(loose.end(), {u, v});
  }
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return loose;
}

/// The pairing model. Starting afresh after any failed pair is exactly uniform, but takes
/// exp((degree² − 1)/4) tries. Pairing the failed ends again has a bias that vanishes as n grows.
std::vector<std::uint64_t> regular_pairs(Vertex n, Vertex degree, hpc::RandomStream& random) {
  const bool start_afresh = degree <= 4 && n <= 10'000;
  std::vector<Vertex> ends;
  for (Vertex v = 0; v < n; ++v) ends.insert(ends.end(), degree, v);
  std::vector<std::uint64_t> edges;
  while (!ends.empty()) {
    std::vector<Vertex> loose = join_loose_ends(ends, edges, random);
    if (start_afresh && !loose.empty()) {
      edges.clear();
      continue;
    }
    if (loose.size() == ends.size() && !edges.empty()) {  // Perhaps a dead end: cut an edge.
      const auto cut = edges.begin() + random.below(edges.size());
      const auto [u, v] = numbered_pair(*cut);
      loose.insert(loose.end(), {u, v});
      edges.erase(cut);
    }
    ends = std::move(loose);
  }
  return edges;
}

}  // namespace

Graph random_gnm(Vertex n, std::uint64_t edges, hpc::RandomStream& random) {
  return graph_of_pairs(n, random_superset({}, edges, pair_count(n), random));
}

Graph random_gnp(Vertex n, double probability, hpc::RandomStream& random) {
  std::vector<std::uint64_t> edges;
  // The number of pairs between two edges is geometric.
  const double rate = -std::log1p(-probability);
  for (std::uint64_t next = 0; probability > 0; ++next) {
    const double gap = random.exponential() / rate;
    if (gap >= static_cast<double>(pair_count(n) - next)) break;
    next += static_cast<std::uint64_t>(gap);
    edges.push_back(next);
  }
  return graph_of_pairs(n, edges);
}

Graph random_connected(Vertex n, std::uint64_t edges, hpc::RandomStream& random) {
  std::vector<std::uint64_t> tree;
  for (Vertex v = 1; v < n; ++v) tree.push_back(pair_count(v) + random.below(v));
  return graph_of_pairs(n, random_superset(tree, edges, pair_count(n), random));
}

Graph random_regular(Vertex n, Vertex degree, hpc::RandomStream& random) {
  if (2 * degree < n) return graph_of_pairs(n, regular_pairs(n, degree, random));
  return graph_of_pairs(n, other_numbers(regular_pairs(n, n - 1 - degree, random), pair_count(n)));
}

}  // namespace misca::graph
