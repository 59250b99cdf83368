#include "misca/mis.hpp"

#include "library/call.hpp"

namespace misca {

MisResult find_mis(const Graph& graph, std::optional<std::uint64_t> effort) {
  return find_heaviest_set(graph, {}, effort);
}

MisResult find_heaviest_set(const Graph& graph, const std::vector<double>& weights,
                            std::optional<std::uint64_t> effort) {
  problem::MisSearch search =
      library::checked_problem(graph, weights).search(effort.value_or(problem::default_mis_effort));
  return {std::move(search.best_set), search.proven};
}

MisResult solve(const Graph& graph, const SolveOptions& options) {
  const store::Row row =
      library::run_command("solve", graph, options.weights,
                           {{"seconds", library::typed(options.seconds)}}, options.seed);
  const auto& set = row.series<std::int64_t>("best_set");
  return {{set.begin(), set.end()}, row.number("proven_optimal") == 1};
}

}  // namespace misca
