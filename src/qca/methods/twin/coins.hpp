#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace misca::qca::twin {

/// The coins that stand for the unitary stage, and what all runs need to know of them.
struct Coins {
  /// Vertices whose chances differ by less than a factor of two. Their coins are thrown with the
  /// highest of these chances, and a hit then counts with the ratio to the true one.
  struct Tier {
    double chance = 0;
    double mean_misses = 0;  ///< −1/ln(1 − chance).
    Vertex vertices = 0;
    Vertex neighbours = 0;  ///< At least the number of vertices beside any of them.
  };

  /// In each cycle an occupied vertex v is emptied with the chance sin²(angles[v]).
  Coins(const problem::Problem& problem, std::span<const double> angles);

  const Graph& graph;
  std::vector<double> chance;  ///< By vertex.
  std::vector<Tier> tiers;
  std::vector<Vertex> tier_of;

  /// From 0, the running sum over the vertices of a third of the product of the two highest chances
  /// among their neighbours.
  std::vector<double> pair_bounds;

  /// The weights in whole multiples of `weight_unit`, so that a run's total gathers no rounding.
  std::vector<std::int64_t> weight;
  double weight_unit = 1;
};

}  // namespace misca::qca::twin
