#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "rydberg/verify/detection.hpp"

namespace misca::rydberg {

inline constexpr Vertex max_trajectory_atoms = 9;

/// What solve_master_equation gives, from `count` quantum trajectories or one for each shot. Throws
/// TooLarge.
AtomsRead sample_trajectories(const Register& atoms, const Settings& settings,
                              const Schedule& schedule, std::uint64_t count, std::uint64_t seed,
                              const hpc::Context& context = {}, const qca::Readout& readout = {});

}  // namespace misca::rydberg
