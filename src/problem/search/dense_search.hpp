#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// The largest independent set with more than `to_beat` vertices that is found while effort lasts.
/// Branch and bound on bit sets, with covers by cliques as the bound: best on small or dense
/// graphs.
std::optional<std::vector<Vertex>> search_dense(const Graph& graph, int to_beat, Effort& effort);

/// The number of independent sets of the largest size, which must be `size`, by the same search. It
/// means nothing if the effort is exhausted.
std::uint64_t count_dense(const Graph& graph, int size, Effort& effort);

}  // namespace misca::problem
