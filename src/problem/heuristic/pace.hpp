#pragma once

#include <cstdint>
#include <optional>

#include "misca/graph.hpp"

// How much work a local search does. It is counted in sweeps, so that it is the same on every
// machine, unless the search is given a time.
namespace misca::problem {

/// How long to search.
struct SearchBudget {
  double effort = 1;              ///< The work, as a multiple of the usual.
  std::optional<double> seconds;  ///< Wall time, in place of the effort.
  double seconds_spent = 0;       ///< Of that time, before the search began.
};

/// The most walkers at a fixed effort, and so the most cores that it can use.
inline constexpr std::uint64_t usual_walkers = 8;

/// A rough time for one sweep on one core.
double sweep_seconds(Vertex n, double edges);

/// The sweeps of all walkers together, or with a time a guess at those of one core.
double total_sweeps(Vertex n, double edges, const SearchBudget& budget);

/// Fewer than usual where each would cool too fast, and with a time a multiple of `cores`.
std::uint64_t walker_count(const Graph& graph, const SearchBudget& budget, std::uint64_t cores);

/// The sweeps of each run in a round. Short runs suit graphs whose regions are nearly independent,
/// which crossover then combines, and long ones suit the rest. So rounds grow, as far as runs of
/// about a minute, between which the search is saved.
double round_sweeps(const Graph& graph, std::uint64_t round);

}  // namespace misca::problem
