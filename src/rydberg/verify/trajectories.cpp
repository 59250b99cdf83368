#include "rydberg/verify/trajectories.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "hpc/ensemble.hpp"
#include "hpc/exact_sum.hpp"
#include "hpc/session.hpp"
#include "misca/errors.hpp"
#include "rydberg/verify/jump_stepper.hpp"

namespace misca::rydberg {
namespace {

struct ReadoutTally {
  hpc::ExactSum sum;
  hpc::ExactSum squares;

  void merge(const ReadoutTally& other) {
    sum.merge(other.sum);
    squares.merge(other.squares);
  }
};

/// The threads each run a trajectory, and the rounding of a product must not depend on them.
struct SerialBlas {
  explicit SerialBlas(int threads_afterwards) : threads(threads_afterwards) { hpc::use_threads(1); }
  ~SerialBlas() { hpc::use_threads(threads); }
  int threads;
};

}  // namespace

SampledProbability sample_trajectories(const Register& atoms, const Settings& settings,
                                       const Schedule& schedule, std::uint64_t count,
                                       std::uint64_t seed, const hpc::Context& context) {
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
  const auto sample = [&](std::uint64_t trajectory, ReadoutTally& tally, int /*thread*/) {
    hpc::RandomStream random(seed, trajectory);
    std::vector<Amplitude> psi(levels.states());
    psi[0] = 1;
    for (const std::size_t stage : sequence) {
      if (context.stop_requested()) throw hpc::Interrupted();
      if (schedule.stages[stage].duration > 0) steppers[stage].apply(psi, random);
    }
    double p_mis = 0;
    for (const AtomState state : successes) p_mis += std::norm(Complex(psi[state]));
    tally.sum.add(p_mis);
    tally.squares.add(p_mis * p_mis);
  };
  const SerialBlas serial(context.threads);
  const ReadoutTally total =
      hpc::sum_ensemble(context, fmt::format("trajectories-{}", schedule.stages.size()), count,
                        ReadoutTally{}, sample);

  // Equal samples do not show that no rare outcome exists, so the error stays above 1/count.
  const double mean = std::min(total.sum.value() / count, 1.0);
  const double variance = std::max(total.squares.value() / count - mean * mean, 0.0);
  return {mean, std::max(std::sqrt(variance / std::max(count - 1.0, 1.0)), 1.0 / count)};
}

}  // namespace misca::rydberg
