#pragma once

#include <cmath>
#include <string_view>

#include "graph/named.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

/// A named graph at its natural positions.
inline Register named_register(std::string_view name, bool tails = true,
                               const std::vector<double>& weights = {}) {
  const graph::Instance instance = graph::named_graph(name).value_or(graph::Instance());
  return {{instance.graph, weights}, instance.positions, tails};
}

/// Three atoms in a bent line with unequal edges.
inline Register bent_chain() {
  return {named_register("chain:3").graph(), {{0, 0, 0}, {1, 0, 0}, {1.8, 0.4, 0}}, true};
}

inline Settings usual_settings() {
  return {.interaction = 200,
          .gamma = 6,
          .phi = 1,
          .rabi = 2,
          .lifetime = INFINITY,
          .theta = 0.3,
          .t = 10,
          .cycles = 10,
          .flip_rabi = 1e5};
}

}  // namespace misca::rydberg
