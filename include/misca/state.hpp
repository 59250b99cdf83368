#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "misca/graph.hpp"

namespace misca {

/// A configuration that was measured, and how often.
struct Shot {
  std::vector<Vertex> vertices;  ///< The occupied ones, in increasing order.
  std::uint64_t count = 0;
};

/// What a quantum run found of its last state. What a method cannot give is empty.
struct StateSummary {
  std::optional<double> mean_size;
  std::optional<double> mean_weight;
  std::optional<double> purity;
  std::vector<double> densities;  ///< The probability that each vertex is occupied.
  std::vector<Shot> shots;        ///< The most frequent first.
};

}  // namespace misca
