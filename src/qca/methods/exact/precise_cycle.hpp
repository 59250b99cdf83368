#pragma once

#include "linalg/precise.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// T − 1 in 32 digits, for the cycle at t = ∞. The reachable domain has the coordinates of
/// ReducedCycle. It is plain and slow, for the small graphs on which a mode outlasts 16 digits.
linalg::PreciseOperator precise_cycle(const Problem& problem, const Protocol& protocol,
                                      CycleMap::Domain domain);

/// Roughly, the multiplications of one product, or a hundredth of those that build the operator.
double precise_cycle_operations(const Graph& graph, const Protocol& protocol);

}  // namespace misca::qca
