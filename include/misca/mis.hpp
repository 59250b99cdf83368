#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "misca/graph.hpp"

namespace misca {

struct MisResult {
  std::vector<Vertex> vertices;  ///< The largest independent set found, in increasing order.
  bool proven = false;           ///< Whether no larger one exists.
};

/// Searches exactly, within `effort` branching nodes. The default is that of --mis-effort.
MisResult find_mis(const Graph& graph, std::optional<std::uint64_t> effort = {});

}  // namespace misca
