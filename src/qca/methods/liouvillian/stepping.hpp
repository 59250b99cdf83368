#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "hpc/context.hpp"
#include "qca/methods/exact/parts.hpp"
#include "qca/outcome.hpp"

namespace misca::qca::liouvillian {

/// Computes each cycle in turn on all parts of a graph with `size` vertices, and leaves the peak
/// and the limit unknown. It saves checkpoints, also within a stage. The last state of the first
/// part goes to `state_file`, unless that is empty. Throws TooLarge and Unconverged.
Outcome step_through(Vertex size, std::span<const Part> parts, std::uint64_t cycles, double target,
                     const hpc::Context& context, const std::filesystem::path& state_file);

}  // namespace misca::qca::liouvillian
