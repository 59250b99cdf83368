#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

#include "graph/instance.hpp"

namespace misca::sweep {

/// What --weights asks for: the source's own, a list, random ones, or none.
struct WeightRequest {
  bool from_file = false;
  std::vector<double> list;
  std::uint64_t low = 0;  ///< With `high`, the range of random whole numbers. 0 for none.
  std::uint64_t high = 0;

  /// Whether the weights come from here, and not from the source.
  bool supplies() const { return !list.empty() || low > 0; }
  bool any() const { return from_file || supplies(); }

  /// Gives the graph those that it supplies. Random ones depend on the seed and the edges alone.
  void apply(graph::Instance& instance, std::uint64_t seed) const;

  auto fields() { return std::tie(from_file, list, low, high); }
};

/// From `file`, `1,9,1` or `random:LOW:HIGH`. Throws InputError.
WeightRequest parse_weights(std::string_view text);

/// Throws InputError, naming the vertex, unless each of the `n` has a positive weight.
void check_weights(std::span<const double> weights, Vertex n, std::string_view graph_name);

}  // namespace misca::sweep
