#pragma once

#include <functional>
#include <string>

#include "hpc/context.hpp"
#include "misca/graph.hpp"

namespace misca::qca {

/// How large the basis of a graph is. Reals, since a lower bound may pass 2⁶⁴.
struct SetCounts {
  double sets = 0;       ///< D, the independent sets.
  double maximal = 0;    ///< M.
  double steps = 0;      ///< Pairs (s, s + i), which is also the sum of all sizes.
  bool complete = true;  ///< If false, counting stopped early and these are lower bounds.
};

/// Counts without storing, and stops soon after `hopeless` holds of the counts so far: at once if
/// the subsets of one greedy set are enough for that. Not collective.
SetCounts count_sets(const Graph& graph, const std::function<bool(const SetCounts&)>& hopeless);

/// Raises lower bounds to the true D and M if the graph splits well enough to give them quickly,
/// and tells whether it did. The steps stay an estimate, and `complete` stays false.
bool complete_by_census(const Graph& graph, SetCounts& counts);

/// The counts, if a rank may take `bytes` of them, which must grow with each count. Otherwise
/// throws TooLarge, as "WHAT on 1.3e+06 independent sets needs 30 GiB … ADVICE".
SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what, std::string_view advice);

/// The same with advice that depends on the best counts known.
SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what,
                           const std::function<std::string(const SetCounts&)>& advice);

}  // namespace misca::qca
