#pragma once

#include "sweep/command.hpp"
#include "sweep/link.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// What every rank does, the first too: asks for rows and computes them, tier by tier, until none
/// is left or the sweep stops. Collective over all ranks.
void work(const Command& command, const Settings& settings, Link& link);

}  // namespace misca::sweep
