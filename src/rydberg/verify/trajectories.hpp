#pragma once

#include <cstdint>

#include "hpc/context.hpp"
#include "rydberg/schedule.hpp"

namespace misca::rydberg {

inline constexpr Vertex max_trajectory_atoms = 9;

struct SampledProbability {
  double mean = 0;
  double standard_error = 0;
};

/// What solve_master_equation gives, from `count` quantum trajectories. Throws TooLarge.
SampledProbability sample_trajectories(const Register& atoms, const Settings& settings,
                                       const Schedule& schedule, std::uint64_t count,
                                       std::uint64_t seed, const hpc::Context& context = {});

}  // namespace misca::rydberg
