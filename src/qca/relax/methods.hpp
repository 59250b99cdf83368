#pragma once

#include "qca/relax/relax.hpp"

namespace misca::qca::relax {

/// Solves each distinct component exactly. Throws TooLarge, before any real work, if that would
/// take more than `seconds` on one core or not fit in memory.
Result run_exact(const Graph& graph, const Request& request, double seconds,
                 const hpc::Context& context);

/// Kinetic Monte Carlo. The time must be finite if there is decay.
Result run_sampled(const Graph& graph, const Request& request, const hpc::Context& context);

/// With decay, a sampled run ends only at a finite time.
bool can_sample(const Request& request);

}  // namespace misca::qca::relax
