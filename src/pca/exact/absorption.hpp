#pragma once

#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "hpc/context.hpp"
#include "pca/exact/leading_term.hpp"
#include "problem/problem.hpp"

namespace misca::pca {

/// Bit v stands for vertex v.
using VertexMask = std::uint32_t;

/// Where the automaton ends, and when.
template <class Number>
struct Absorption {
  std::vector<std::pair<VertexMask, Number>> maximal_sets;  ///< Each with its probability.
  Number mean_steps{};

  auto fields() { return std::tie(maximal_sets, mean_steps); }
};

struct Absorptions {
  Absorption<LeadingTerm> limit;  ///< As p → 1.
  Absorption<long double> at_p;   ///< Empty for p = 1. Powers of 1 − p need this range.
};

/// The graph must have fewer than 32 vertices. Every rank does all the work. Throws TooLarge.
Absorptions absorb(const problem::Problem& problem, double p, const hpc::Context& context);

}  // namespace misca::pca
