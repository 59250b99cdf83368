#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "pca/exact/leading_term.hpp"

namespace misca::pca {

/// Bit v stands for vertex v.
using VertexMask = std::uint32_t;

/// Where the automaton ends, and when.
template <class Number>
struct Absorption {
  std::vector<std::pair<VertexMask, Number>> maximal_sets;  ///< Each with its probability.
  Number mean_steps{};
};

// The graph must have fewer than 32 vertices. Every rank does all the work. Both throw TooLarge.

/// For 0 < p < 1. Powers of 1 − p need the range of a long double.
Absorption<long double> absorb(const Graph& graph, double p, const hpc::Context& context);

/// As p → 1.
Absorption<LeadingTerm> absorb_in_limit(const Graph& graph, const hpc::Context& context);

}  // namespace misca::pca
