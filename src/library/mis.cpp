#include "misca/mis.hpp"

#include "graph/mis.hpp"

namespace misca {

MisResult find_mis(const Graph& graph, std::optional<std::uint64_t> effort) {
  graph::MisSearch search = graph::search_mis(graph, effort.value_or(graph::default_mis_effort));
  return {std::move(search.best_set), search.proven};
}

}  // namespace misca
