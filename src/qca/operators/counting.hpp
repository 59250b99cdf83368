#pragma once

#include <functional>

#include "hpc/context.hpp"
#include "misca/graph.hpp"

namespace misca::qca {

/// How large the basis of a graph is. Reals, since a lower bound may pass 2⁶⁴.
struct SetCounts {
  double sets = 0;       ///< D, the independent sets.
  double maximal = 0;    ///< M.
  double steps = 0;      ///< Pairs (s, s + i), which is also the sum of all sizes.
  bool complete = true;  ///< If false, counting gave up and these are lower bounds.
};

/// Within an effort that takes a moment, unless more is given. Not collective.
SetCounts count_sets(const Graph& graph, std::uint64_t effort = 30'000);

/// The counts, if a rank may take `bytes` of them, which must grow with each count. Otherwise
/// throws TooLarge, as "WHAT on 1.3e+06 independent sets needs 30 GiB … ADVICE".
SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what, std::string_view advice);

}  // namespace misca::qca
