#pragma once

#include "hpc/context.hpp"
#include "rydberg/verify/detection.hpp"

namespace misca::rydberg {

inline constexpr Vertex max_master_equation_atoms = 5;

/// Plays the schedule on three-level atoms that start in g, and reads them with the Detector. Needs
/// PETSc. Throws TooLarge, or Unconverged if rounding has cost 10⁻⁶ of the trace.
AtomsRead solve_master_equation(const Register& atoms, const Settings& settings,
                                const Schedule& schedule, const hpc::Context& context = {},
                                const qca::Readout& readout = {});

}  // namespace misca::rydberg
