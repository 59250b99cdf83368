#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"

namespace misca {

struct MisResult {
  std::vector<Vertex> vertices;  ///< The best independent set found, in increasing order.
  bool proven = false;           ///< Whether no better one exists.
};

/// Searches exactly, within `effort` branching nodes. The default is that of --mis-effort.
MisResult find_mis(const Graph& graph, std::optional<std::uint64_t> effort = {});

/// The same with a positive weight for each vertex. Throws InputError for a bad one.
MisResult find_heaviest_set(const Graph& graph, const std::vector<double>& weights,
                            std::optional<std::uint64_t> effort = {});

}  // namespace misca
