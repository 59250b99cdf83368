#pragma once

#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "problem/problem.hpp"

namespace misca::pca {

/// The work grows by a factor of two to three with each vertex.
inline constexpr Vertex most_exact_vertices = 24;

struct ExactResult {
  Vertex mis_size = 0;
  double mis_weight = 0;
  double p_mis = 0;
  double p_not_mis = 0;  ///< 1 − p_mis, accurate however small it is.
  double mean_size = 0;
  double mean_weight = 0;
  double mean_steps = 0;                  ///< Infinite in the limit p → 1, if there is an edge.
  std::vector<std::string> maximal_sets;  ///< All of them, in order. Character i is vertex i.
  std::vector<double> probabilities;      ///< Of ending at each.

  /// As p → 1, whatever p was asked for: the probability of the least likely maximum set over that
  /// of the likeliest other maximal set. Infinite if there is no other, and NaN unless
  /// resolves_limit.
  double conjecture_ratio = 0;

  /// Whether that ratio is above 1, as Dell'Anna, Grotti and Giardinelli conjecture.
  bool conjecture_holds = false;
};

/// Whether no weight is so small beside the others that its power of 1 − p drowns in rounding.
bool resolves_limit(const problem::Problem& problem);

/// Solves the automaton's Markov chain for 0 < p < 1, or takes the limit p → 1 for p = 1. Each
/// number has a relative error near the machine's precision. Throws TooLarge, and InputError for a
/// limit that it cannot resolve.
ExactResult solve_exactly(const problem::Problem& problem, double p,
                          const hpc::Context& context = {});

}  // namespace misca::pca
