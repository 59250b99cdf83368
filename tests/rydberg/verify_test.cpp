#include <gtest/gtest.h>

#include <algorithm>

#include "hpc/random.hpp"
#include "misca/errors.hpp"
#include "rydberg/fixtures.hpp"
#include "rydberg/verify/block_propagator.hpp"
#include "rydberg/verify/master_equation.hpp"
#include "rydberg/verify/sparse_propagator.hpp"
#include "rydberg/verify/trajectories.hpp"
#include "support/scratch_folder.hpp"

namespace misca::rydberg {
namespace {

double simulated(const Register& atoms, const Settings& settings,
                 const hpc::Context& context = {}) {
  return solve_master_equation(atoms, settings, compile_schedule(atoms, settings), context)
      .p_mis.value;
}

/// Everything acts: a short life, critical damping, strong tails and a repair with poor flips.
Settings harsh_settings() { return {70, 40, 6, 3, 4, 10, 0.7, 3, 3, 2, 500}; }

TEST(MasterEquationOnRanks, GivesTheReferenceValues) {
  const hpc::Context world{hpc::Team::world()};
  Settings settings = usual_settings();
  EXPECT_NEAR(simulated(named_register("chain:3", false), settings, world), 0.790499500392, 1e-8);
  EXPECT_NEAR(simulated(named_register("chain:3"), settings, world), 0.793570380316, 1e-8);
  settings.interaction = 50;
  settings.phi = 2;
  EXPECT_NEAR(simulated(named_register("chain:3"), settings, world), 0.674696252498, 1e-8);
}

TEST(MasterEquationOnRanks, BothPropagatorsAgreeOnEveryElement) {
  const hpc::Context world{hpc::Team::world()};
  const Register atoms = named_register("paw");
  const ThreeLevelAtoms levels(atoms, harsh_settings());
  const Stage stage{"",
                    Transition::intermediate_rydberg,
                    0.2,
                    {{0, 0, 40, 3}, {1, 0, 70, 5, 0.4}, {3, 0, 0, 2, -2}}};
  hpc::RandomStream random(1, 0);
  Matrix root(levels.states(), levels.states());
  for (Complex& value : root.reshaped()) value = {random.uniform() - 0.5, random.uniform() - 0.5};
  Matrix by_blocks = product(root, root.adjoint());
  Matrix by_series = by_blocks;
  BlockPropagator(levels, stage, world).apply(by_blocks);
  SparsePropagator(levels, stage, levels.all_states(), world).apply(by_series);
  EXPECT_GT(norm_bound(by_series - product(root, root.adjoint())), 1) << "nothing happened";
  EXPECT_LT(norm_bound(by_series - by_blocks), 1e-8);
}

TEST(MasterEquation, OneAtomFollowsRabisFormula) {
  const Register atom = named_register("chain:1");
  const auto left_in_g = [&](double duration) {
    const Schedule pulse{.stages = {{"", Transition::ground_rydberg, duration, {{0, 0, 0, 1}}}, {}},
                         .opening = {0}};
    return solve_master_equation(atom, usual_settings(), pulse).p_mis.value;
  };
  EXPECT_NEAR(left_in_g(0.5), 0, 1e-12);
  EXPECT_NEAR(left_in_g(0.25), 0.5, 1e-12);
  EXPECT_NEAR(left_in_g(1), 1, 1e-12);
}

TEST(MasterEquation, TendsToTheIdealProtocol) {
  Settings settings = usual_settings();
  settings.gamma = 1;
  settings.rabi = 0.5;
  settings.interaction = 20;
  settings.phi = 0.3;
  double previous = 1;
  for (int step = 0; step < 4; ++step, settings.interaction *= 3, settings.phi /= 3) {
    const double error = std::abs(simulated(named_register("chain:3", false), settings) - 0.802663);
    EXPECT_LT(error, previous / 6);
    previous = error;
  }
  EXPECT_LT(previous, 1e-4);
}

// Every maximal set of a triangle is maximum, so the whole error is that of the atoms.
TEST(MasterEquation, RepairUndoesPumpingBesideANeighbour) {
  const Register atoms = named_register("complete:3");
  Settings settings = usual_settings();
  settings.interaction = 50;
  const double unrepaired = 1 - simulated(atoms, settings);
  EXPECT_GT(unrepaired, 0.3);
  settings.repair = 3;
  EXPECT_LT(1 - simulated(atoms, settings), unrepaired / 5);
}

TEST(MasterEquation, RefusesWhatItCannotDo) {
  EXPECT_THROW(simulated(named_register("chain:6"), usual_settings()), TooLarge);
  EXPECT_THROW(simulated(named_register("chain:5"), usual_settings(), {.memory = 1e7}), TooLarge);
  Settings slow = usual_settings();
  slow.interaction = 1e7;
  slow.rabi = 1e-4;
  EXPECT_THROW(simulated(named_register("chain:3"), slow), TooLarge);
}

TEST(MasterEquation, ResumesFromItsCheckpoint) {
  const ScratchFolder folder;
  std::atomic<bool> stop = false;
  std::vector<double> reported;
  hpc::Context context{.stop_flag = &stop, .checkpoint_prefix = folder / "row"};
  context.on_progress = [&](double fraction, std::string_view) {
    if (!std::isnan(fraction)) reported.push_back(fraction);
    stop = reported.size() == 9;
  };
  EXPECT_THROW(simulated(bent_chain(), usual_settings(), context), hpc::Interrupted);
  stop = false;
  context.on_progress = [&](double fraction, std::string_view) {
    if (!std::isnan(fraction)) reported.push_back(fraction);
  };
  EXPECT_EQ(simulated(bent_chain(), usual_settings(), context),
            simulated(bent_chain(), usual_settings()));
  EXPECT_TRUE(std::ranges::is_sorted(reported)) << "it started again";
}

// One run in 27 fails, so an ensemble needs some hundreds for its spread to mean anything.
TEST(AtomTrajectories, HaveCalibratedErrors) {
  const Register atoms = named_register("chain:2");
  const Schedule schedule = compile_schedule(atoms, harsh_settings());
  const double exact = simulated(atoms, harsh_settings());
  double squares = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const auto [mean, error] =
        sample_trajectories(atoms, harsh_settings(), schedule, 600, seed).p_mis;
    squares += std::pow((mean - exact) / error, 2);
  }
  EXPECT_NEAR(squares / 100, 1, 0.4);
}

TEST(AtomTrajectories, AgreeWithTheMasterEquation) {
  for (const auto& [atoms, settings] :
       {std::pair(bent_chain(), harsh_settings()), {named_register("diamond"), usual_settings()}}) {
    const hpc::Estimate sampled =
        sample_trajectories(atoms, settings, compile_schedule(atoms, settings), 6000, 1).p_mis;
    EXPECT_NEAR(sampled.value, simulated(atoms, settings), 3.5 * sampled.error);
    EXPECT_LT(sampled.error, 0.007);
  }
}

TEST(AtomTrajectoriesOnRanks, DoNotDependOnRanksOrThreads) {
  const Register atoms = bent_chain();
  const Schedule schedule = compile_schedule(atoms, harsh_settings());
  const auto mean = [&](std::uint64_t seed, const hpc::Context& context) {
    return sample_trajectories(atoms, harsh_settings(), schedule, 100, seed, context).p_mis.value;
  };
  EXPECT_EQ(mean(1, {hpc::Team::world(), 2}), mean(1, {}));
  EXPECT_NE(mean(2, {}), mean(1, {}));
}

}  // namespace
}  // namespace misca::rydberg
