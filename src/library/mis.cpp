#include "misca/mis.hpp"

#include "problem/mis.hpp"

namespace misca {

MisResult find_mis(const Graph& graph, std::optional<std::uint64_t> effort) {
  problem::MisSearch search =
      problem::search_mis(graph, effort.value_or(problem::default_mis_effort));
  return {std::move(search.best_set), search.proven};
}

}  // namespace misca
