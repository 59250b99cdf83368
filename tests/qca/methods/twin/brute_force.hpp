#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "misca/graph.hpp"

// The classical twin from its definition, for up to 32 vertices. A set is a mask.
namespace misca::brute_force {

using Distribution = std::map<std::uint32_t, double>;

/// Turns on a uniformly chosen free vertex until there is none.
inline Distribution relaxed(const Graph& graph, Distribution open) {
  Distribution settled;
  // Turning a vertex on raises the mask, so the map is walked in a valid order.
  for (const auto& [set, probability] : open) {
    std::vector<Vertex> free;
    for (Vertex v = 0; v < graph.size(); ++v) {
      std::uint32_t near = 1U << v;
      for (const Vertex u : graph.neighbours(v)) near |= 1U << u;
      if ((set & near) == 0) free.push_back(v);
    }
    if (free.empty()) settled[set] = probability;
    for (const Vertex v : free) open[set | 1U << v] += probability / free.size();
  }
  return settled;
}

inline Distribution after_cycle(const Graph& graph, std::span<const double> angles,
                                Distribution state) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    // Emptying lowers the mask, so no set is met twice.
    for (auto& [set, probability] : state) {
      if ((set >> v & 1) == 0) continue;
      state[set ^ 1U << v] += probability * std::pow(std::sin(angles[v]), 2);
      probability *= std::pow(std::cos(angles[v]), 2);
    }
  }
  return relaxed(graph, state);
}

inline std::uint32_t mask_of(std::span<const Vertex> set) {
  std::uint32_t mask = 0;
  for (const Vertex v : set) mask |= 1U << v;
  return mask;
}

}  // namespace misca::brute_force
