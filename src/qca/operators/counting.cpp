#include "qca/operators/counting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "problem/counts.hpp"

namespace misca::qca {

SetCounts count_sets(const Graph& graph, std::uint64_t effort) {
  const problem::SetCounts counts = problem::count_sets(graph, effort);
  const bool has_sets = std::isfinite(counts.independent);
  const double sets = has_sets ? counts.independent : counts.independent_at_least;
  // There are under (N + 1)ᵏ sets of up to k vertices.
  return {sets, std::isfinite(counts.maximal) ? counts.maximal : 1,
          has_sets ? counts.summed_sizes : sets * std::log(sets) / std::log(graph.size() + 2.0) / 2,
          has_sets && std::isfinite(counts.maximal)};
}

SetCounts require_sets_fit(const Graph& graph, const hpc::Context& context,
                           const std::function<double(const SetCounts&)>& bytes,
                           std::string_view what, std::string_view advice) {
  constexpr double most_sets = 0x1p31 - 1;
  constexpr double bytes_per_effort = 100;
  SetCounts counts = count_sets(graph);
  for (double effort = 3e5;
       !counts.complete && counts.sets <= most_sets && bytes(counts) <= context.memory &&
       effort * bytes_per_effort <= std::min(context.memory, 3e9);
       effort *= 10) {
    counts = count_sets(graph, static_cast<std::uint64_t>(effort));
  }
  const std::string subject = fmt::format("{} on {}{:.6g} independent sets", what,
                                          counts.complete ? "" : "at least ", counts.sets);
  if (counts.sets > most_sets)
    advice = "No number of ranks takes over 2^31 sets. Try a smaller graph.";
  context.require_memory(bytes(counts), subject, advice);
  if (!counts.complete || counts.sets > most_sets) {
    throw TooLarge(fmt::format("{} is too large. {}", subject, advice));
  }
  return counts;
}

}  // namespace misca::qca
