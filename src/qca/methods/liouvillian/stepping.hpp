#pragma once

#include <cstdint>
#include <span>

#include "hpc/context.hpp"
#include "qca/outcome.hpp"
#include "qca/parts.hpp"

namespace misca::qca::liouvillian {

/// Computes each cycle in turn on all parts of a graph with `size` vertices, and leaves the peak
/// and the limit unknown. It saves checkpoints, also within a stage. The state that is saved is
/// that of the first part. Throws TooLarge and Unconverged.
Outcome step_through(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context);

}  // namespace misca::qca::liouvillian
