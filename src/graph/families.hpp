#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/instance.hpp"

namespace misca::graph {

/// One random graph. The same recipe gives the same graph on every machine.
struct Recipe {
  std::string family;
  Vertex n = 0;
  double k = 0;        ///< Mean degree. The lattices do not use it.
  double filling = 0;  ///< The occupied share of the sites, for the lattices.
  std::uint64_t instance = 0;
  std::uint64_t seed = 0;
};

std::vector<std::string> family_names();

/// Why the family has no such graph, or nothing if it has one, however large.
std::optional<std::string> why_impossible(const Recipe& recipe);

/// The number of edges, or its mean where it is random.
double expected_edges(const Recipe& recipe);

/// Throws InputError if the graph is impossible or past the size limits. The instance has no name.
Instance random_graph(const Recipe& recipe);

}  // namespace misca::graph
