#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "misca/graph.hpp"

namespace misca::problem {

/// Branching nodes that a search may visit unless told otherwise.
inline constexpr std::uint64_t default_mis_effort = 2'000'000;

struct MisSearch {
  std::vector<Vertex> best_set;  ///< The best independent set found, increasing.
  bool proven = false;           ///< Whether no better one exists.
};

/// Searches for a maximum independent set within `effort` nodes. The outcome depends on the graph
/// and the effort alone. Not collective; throws hpc::Interrupted if asked to stop.
MisSearch search_mis(const Graph& graph, std::uint64_t effort = default_mis_effort,
                     const hpc::Context& context = {});

}  // namespace misca::problem
