#pragma once

#include "sweep/plan.hpp"
#include "sweep/schedule.hpp"

namespace misca::sweep {

/// Prints each row with its estimated memory and time and the ranks it would get, and the totals.
void print_plan(const Plan& plan, const std::vector<PlannedRow>& rows, const Machine& machine);

}  // namespace misca::sweep
