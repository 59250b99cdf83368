#include "rydberg/verify/trajectories.hpp"

#include <fmt/core.h>

#include "hpc/ensemble.hpp"
#include "hpc/session.hpp"
#include "misca/errors.hpp"
#include "rydberg/verify/jump_stepper.hpp"

namespace misca::rydberg {
namespace {

/// The threads each run a trajectory, and the rounding of a product must not depend on them.
struct SerialBlas {
  explicit SerialBlas(int threads_afterwards) : threads(threads_afterwards) { hpc::use_threads(1); }
  ~SerialBlas() { hpc::use_threads(threads); }
  int threads;
};

}  // namespace

hpc::Estimate sample_trajectories(const Register& atoms, const Settings& settings,
                                  const Schedule& schedule, std::uint64_t count, std::uint64_t seed,
                                  const hpc::Context& context) {
  if (atoms.size() > max_trajectory_atoms) {
    throw TooLarge(fmt::format(
        "three-level atoms are simulated up to {} atoms, not {}. Verify a part of the layout.",
        max_trajectory_atoms, atoms.size()));
  }
  const ThreeLevelAtoms levels(atoms, settings);
  std::vector<JumpStepper> steppers;
  double bytes = 0;
  for (const Stage& stage : schedule.stages) bytes += steppers.emplace_back(levels, stage).bytes();
  context.require_memory(bytes, "the simulation of the atoms", "Try fewer atoms, or no repair.");

  const std::vector<std::size_t> sequence = schedule.sequence();
  const std::vector<AtomState> successes = levels.mis_states();
  const auto sample = [&](std::uint64_t trajectory, hpc::SampleSums& sums, int /*thread*/) {
    hpc::RandomStream random(seed, trajectory);
    std::vector<Amplitude> psi(levels.states());
    psi[0] = 1;
    for (const std::size_t stage : sequence) {
      if (context.stop_requested()) throw hpc::Interrupted();
      if (schedule.stages[stage].duration > 0) steppers[stage].apply(psi, random);
    }
    double p_mis = 0;
    for (const AtomState state : successes) p_mis += std::norm(Complex(psi[state]));
    sums.add(p_mis);
  };
  const SerialBlas serial(context.threads);
  const std::string name = fmt::format("trajectories-{}", schedule.stages.size());
  return hpc::sum_ensemble(context, name, count, hpc::SampleSums{}, sample).probability(count);
}

}  // namespace misca::rydberg
