#include "rydberg/verify/trajectories.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/added_field.hpp"
#include "hpc/ensemble.hpp"
#include "hpc/session.hpp"
#include "misca/errors.hpp"
#include "qca/statistics_sums.hpp"
#include "rydberg/verify/jump_stepper.hpp"

namespace misca::rydberg {
namespace {

/// The threads each run a trajectory, and the rounding of a product must not depend on them.
struct SerialBlas {
  explicit SerialBlas(int threads_afterwards) : threads(threads_afterwards) { hpc::use_threads(1); }
  ~SerialBlas() { hpc::use_threads(threads); }
  int threads;
};

struct AtomTally {
  hpc::SampleSums p_mis;
  base::Added<qca::SampleCounts> readings;

  void merge(const AtomTally& other) {
    p_mis.merge(other.p_mis);
    readings.merge(other.readings);
  }
  auto fields() { return std::tie(p_mis, readings); }
};

}  // namespace

AtomsRead sample_trajectories(const Register& atoms, const Settings& settings,
                              const Schedule& schedule, std::uint64_t count, std::uint64_t seed,
                              const hpc::Context& context, const qca::Readout& readout) {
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
  const Detector detector(atoms, settings);
  const auto sample = [&](std::uint64_t trajectory, AtomTally& tally, int /*thread*/) {
    hpc::RandomStream random(seed, trajectory);
    std::vector<Amplitude> psi(levels.states());
    psi[0] = 1;
    for (const std::size_t stage : sequence) {
      if (context.stop_requested()) throw hpc::Interrupted();
      if (schedule.stages[stage].duration > 0) steppers[stage].apply(psi, random);
    }
    std::vector<double> populations(psi.size());
    for (AtomState state = 0; state < psi.size(); ++state)
      populations[state] = std::norm(Complex(psi[state]));
    tally.p_mis.add(detector.p_mis(populations));
    std::vector<double> chances = detector.readings(populations);
    std::partial_sum(chances.begin(), chances.end(), chances.begin());
    const auto drawn =
        std::upper_bound(chances.begin(), chances.end() - 1, random.uniform() * chances.back());
    tally.readings.value.add(trajectory, detector.members_of(drawn - chances.begin()));
  };
  const SerialBlas serial(context.threads);
  const std::string name = fmt::format("trajectories-{}", schedule.stages.size());
  count = std::max(count, readout.shots);
  const AtomTally empty{.readings = {qca::SampleCounts(atoms.size(), readout)}};
  const AtomTally tally = hpc::sum_ensemble(context, name, count, empty, sample);
  return {tally.p_mis.probability(count),
          tally.readings.known ? tally.readings.value.finish() : qca::Statistics()};
}

}  // namespace misca::rydberg
