#pragma once

#include "linalg/precise.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// T − 1 in 32 digits, for a cycle on whole matrices in the coordinates of Stages.
linalg::PreciseOperator precise_stages(const Problem& problem, const Protocol& protocol);

/// Roughly, the multiplications of one product.
double precise_stage_operations(const Graph& graph, const Protocol& protocol);

}  // namespace misca::qca::liouvillian
