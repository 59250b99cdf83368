#pragma once

#include "hpc/context.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

inline constexpr Vertex max_master_equation_atoms = 5;

/// Plays the schedule on three-level atoms that start in g, and returns the probability of reading
/// a best independent set; an atom in e spoils the reading. Needs PETSc. Throws TooLarge,
/// or Unconverged if rounding has cost 10⁻⁶ of the trace.
double solve_master_equation(const Register& atoms, const Settings& settings,
                             const Schedule& schedule, const hpc::Context& context = {});

}  // namespace misca::rydberg
