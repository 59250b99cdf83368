#include "problem/mis.hpp"

#include "problem/search/dead_ends.hpp"
#include "problem/search/sparse_search.hpp"

namespace misca::problem {

MisSearch Problem::search(std::uint64_t effort, const hpc::Context& context) const {
  if (!weighted_ && !weights_.empty()) return search_mis(graph_, effort, context);
  Effort steps(Effort::steps_per_node * static_cast<double>(effort), context);
  DeadEnds dead_ends(*this, "optimum", steps);
  return search_within(*this, steps);
}

MisSearch search_mis(const Graph& graph, std::uint64_t effort, const hpc::Context& context) {
  return Problem(graph).search(effort, context);
}

}  // namespace misca::problem
