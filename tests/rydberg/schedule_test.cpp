#include "rydberg/schedule.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "misca/errors.hpp"
#include "rydberg/fixtures.hpp"

namespace misca::rydberg {
namespace {

TEST(Schedule, PlaysTheProtocolInOrderWithItsDurations) {
  Settings settings = usual_settings();
  settings.cycles = 2;
  const Schedule schedule = compile_schedule(named_register("chain:3", false), settings);
  std::vector<std::string> names;
  for (const std::size_t stage : schedule.sequence()) names.push_back(schedule.stages[stage].name);
  EXPECT_EQ(names, (std::vector<std::string>{"prepare 1", "prepare 2", "relax", "drive", "relax",
                                             "drive", "relax", "readout"}));
  const double turn = 2 * std::numbers::pi;
  EXPECT_NEAR(schedule.duration(), 2 * 0.25 + 3 * 10 * 6 / turn + 2 * 0.6 / (2 * turn), 1e-12);
}

TEST(Schedule, DetunesEachAtomByTheSumOfItsCouplings) {
  const auto relaxation = [](const Register& atoms) {
    const Schedule schedule = compile_schedule(atoms, usual_settings());
    return schedule.stages[schedule.preparations].pulses;
  };
  for (const Pulse& pulse : relaxation(named_register("grid:3x3", false))) {
    EXPECT_NEAR(pulse.detuning, 200 * pulse.tone, 1e-9);
  }
  const std::vector<Pulse> bent = relaxation(bent_chain());
  EXPECT_NEAR(bent[0].detuning, 200 * (1 + std::pow(3.4, -3)), 1e-9);
  EXPECT_NEAR(bent[1].detuning, 200 * (1 + std::pow(0.8, -3)), 1e-9);
  EXPECT_EQ(bent[1].tone, 2);
}

TEST(Schedule, TurnsEachAtomByItsWeightWithinTheGivenAmplitude) {
  const Stage drive =
      compile_schedule(named_register("chain:3", true, {2, 3, 1}), usual_settings()).drive();
  for (const auto& [atom, angle] :
       {std::pair(0, 0.3), {1, std::pow(0.3, 1.5)}, {2, std::sqrt(0.3)}}) {
    EXPECT_NEAR(std::numbers::pi * drive.pulses[atom].amplitude * drive.duration, angle, 1e-14);
  }
  EXPECT_EQ(drive.pulses[2].amplitude, usual_settings().rabi);
}

TEST(Schedule, PreparesEachAtomOnceAndOnResonance) {
  const Register atoms = named_register("kings:16x16");
  Settings settings = usual_settings();
  settings.interaction = 50;
  const Schedule schedule = compile_schedule(atoms, settings);
  EXPECT_LT(schedule.preparations, 64);
  std::vector<Vertex> excited;
  for (std::size_t batch = 0; batch < schedule.preparations; ++batch) {
    for (const Pulse& pulse : schedule.stages[batch].pulses) excited.push_back(pulse.atom);
    for (const Pulse& pulse : schedule.stages[batch].pulses) {
      double shift = 0;
      for (const Vertex other : excited) shift += 50 * atoms.coupling(pulse.atom, other);
      EXPECT_NEAR(pulse.detuning, shift, settings.rabi / 100);
    }
  }
  std::ranges::sort(excited);
  EXPECT_EQ(std::ranges::adjacent_find(excited), excited.end());
  EXPECT_EQ(excited.size(), 256);
}

TEST(Resonances, AreTheDegreePlusOneOnEqualEdgesAndMoreOnUnequalOnes) {
  const auto of_centre = [](const Register& atoms) {
    const auto all = resonances_of(atoms);
    return all ? (*all)[atoms.size() / 2] : std::vector<Resonance>();
  };
  const std::vector<Resonance> square = of_centre(named_register("grid:3x3"));
  ASSERT_EQ(square.size(), 5);
  for (const Resonance& resonance : square) EXPECT_NEAR(resonance.shift, resonance.tone, 1e-12);
  EXPECT_EQ(of_centre(named_register("kings:3x3")).size(), 25);
  EXPECT_EQ(of_centre(bent_chain()).size(), 4);
}

TEST(Resonances, TooManyRefuseTheRepair) {
  std::vector<Position> positions(9);
  for (int i = 0; i < 9; ++i) positions[i][0] = std::pow(1.3, i);
  const Register atoms(named_register("complete:9").graph(), positions, true);
  Settings settings = usual_settings();
  settings.repair = 3;
  EXPECT_THROW(compile_schedule(atoms, settings), TooLarge);
}

}  // namespace
}  // namespace misca::rydberg
