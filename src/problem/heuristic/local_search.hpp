#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/cost.hpp"
#include "problem/heuristic/pace.hpp"
#include "problem/problem.hpp"

namespace misca::problem {

/// What is known of a problem before the search.
struct Hints {
  MisSearch exact;                       ///< If it is proven, the search makes only one round.
  std::optional<double> optimal_weight;  ///< The search ends once it has a set this heavy.
};

struct LocalSearch {
  std::vector<Vertex> best_set;  ///< Verified to be independent and maximal. Increasing.
  std::uint64_t runs = 0;
  /// The runs that ended at a set as heavy, or 1 if it took several sets to make it.
  std::uint64_t best_runs = 0;
  double mean_size = 0;  ///< Of the set at the end of a run.
  double mean_weight = 0;
  double mean_sweeps = 0;
  std::uint64_t stage_sweeps = 0;  ///< At each temperature, in the longest run.
  bool stopped = false;            ///< Whether a stop came before the time was up.
};

/// Reduces the problem, and iterates on what is left. In a round each of several walkers heats its
/// set, cools it again, and keeps the best parts of the old and the new set. The first walker then
/// takes the best parts of all.
///
/// At a fixed effort the outcome is the same for any ranks, threads and interruptions. With a time,
/// a stop ends the search with what it has. Throws TooLarge.
LocalSearch local_search(const Problem& problem, const SearchBudget& budget, std::uint64_t seed,
                         const Hints& hints = {}, const hpc::Context& context = {});

hpc::Cost local_search_cost(Vertex n, double edges, const SearchBudget& budget);

}  // namespace misca::problem
