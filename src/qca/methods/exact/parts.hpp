#pragma once

#include <span>
#include <string>
#include <vector>

#include "misca/graph.hpp"
#include "qca/outcome.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// A connected component with its protocol, and the vertices of each copy of the two in a graph.
struct Part {
  Graph graph;
  Protocol protocol;
  std::vector<std::vector<Vertex>> copies;
};

/// The largest comes first, so that a graph that is too large is refused before any work.
std::vector<Part> parts_of(const Graph& graph, const Protocol& protocol);

/// The maximal sets of a whole graph from those of its parts, which may come in any order. Of more
/// than 65,536, or than fit 16 MiB, it keeps the likeliest.
MaximalSets join_maximal_sets(Vertex size, std::span<const Part> parts,
                              std::span<const MaximalSets> of_parts);

}  // namespace misca::qca
