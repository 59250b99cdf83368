#pragma once

#include <cstdint>

#include "graph/instance.hpp"
#include "hpc/random.hpp"

// Each of these needs arguments for which such a graph exists.
namespace misca::graph {

/// Uniform among the graphs with this many edges.
Graph random_gnm(Vertex n, std::uint64_t edges, hpc::RandomStream& random);

/// Each pair is an edge with this probability.
Graph random_gnp(Vertex n, double probability, hpc::RandomStream& random);

/// Each vertex joins a uniformly chosen earlier one. The other edges are uniform.
Graph random_connected(Vertex n, std::uint64_t edges, hpc::RandomStream& random);

/// Uniform for n ≤ 10⁴ if the degree is at most 4 or at least n − 5, and otherwise nearly so.
Graph random_regular(Vertex n, Vertex degree, hpc::RandomStream& random);

/// Uniform points in a square with the closest pairs joined, scaled so that these are the pairs
/// less than 1 apart.
Instance random_unit_disk(Vertex n, std::uint64_t edges, hpc::RandomStream& random);

}  // namespace misca::graph
