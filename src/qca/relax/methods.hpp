#pragma once

#include "qca/relax/relax.hpp"

namespace misca::qca::relax {

/// Solves each distinct component exactly. Throws TooLarge, before any real work, if that would
/// take more than `seconds` on one core or not fit in memory.
Result run_exact(const Problem& problem, const Request& request, double seconds,
                 const hpc::Context& context);

/// Kinetic Monte Carlo. The time must be finite if there is decay.
Result run_sampled(const Problem& problem, const Request& request, const hpc::Context& context);

}  // namespace misca::qca::relax
