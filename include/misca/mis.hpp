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

/// Each field means what the option of `misca solve` with the same name does.
struct SolveOptions {
  std::optional<double> seconds;  ///< By default the effort is fixed, and the seed decides the set.
  std::uint64_t seed = 1;
  std::vector<double> weights;  ///< None, or a positive one for each vertex.
};

/// The local search, for graphs past the reach of the exact one. Throws InputError and TooLarge.
MisResult solve(const Graph& graph, const SolveOptions& options = {});

}  // namespace misca
