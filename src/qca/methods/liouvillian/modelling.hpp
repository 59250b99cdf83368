#pragma once

#include <span>

#include "hpc/context.hpp"
#include "qca/outcome.hpp"
#include "qca/parts.hpp"

namespace misca::qca::liouvillian {

/// Answers the question from a Krylov model of the cycle on each part of a graph with `size`
/// vertices. The angle must not shrink. Throws TooLarge and Unconverged.
Outcome model_cycles(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context);

}  // namespace misca::qca::liouvillian
