#include "rydberg/forecast/forecast.hpp"

#include <gtest/gtest.h>

#include "rydberg/fixtures.hpp"
#include "rydberg/forecast/fault_count.hpp"
#include "rydberg/forecast/ideal.hpp"
#include "rydberg/forecast/single_atom.hpp"
#include "rydberg/limits.hpp"
#include "rydberg/tuning.hpp"
#include "rydberg/verify/master_equation.hpp"

namespace misca::rydberg {
namespace {

Forecast forecast_of(const Register& atoms, const Settings& settings, double max_duration = 1e9) {
  return make_forecast(atoms, settings, compile_schedule(atoms, settings), max_duration);
}

TEST(SingleAtom, PumpRatesMatchTheirLimits) {
  Settings settings = usual_settings();
  settings.phi = 0.01;
  EXPECT_NEAR(pump_rates(settings, 3, settings.relax_duration()).jumped / settings.pump_rate(), 0.5,
              1e-4);
  settings.phi = 3;  // Critical damping: r holds (1 + x)² exp(−2x), with x = Γt/4.
  const double x = angular(6) * 0.1 / 4;
  EXPECT_NEAR(std::exp(-0.1 * pump_rates(settings, 0, 0.1).left),
              std::pow(1 + x, 2) * std::exp(-2 * x), 1e-9);
}

TEST(Forecast, ItsIdealProtocolIsThatOfTheLiouvillian) {
  for (const char* name : {"chain:3", "diamond", "house"}) {
    const Register atoms = named_register(name);
    Settings settings = usual_settings();
    settings.t = 2;
    EXPECT_NEAR(forecast_of(atoms, settings).p_mis_ideal.value_or(-1),
                ideal_curve(atoms.graph(), settings, 10, {}).at(10), 1e-8);
  }
}

// Two paths that are copies but for their weights, whose mean is that of the whole graph.
TEST(Forecast, ItsWeightedIdealProtocolIsThatOfTheLiouvillian) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {3, 4}, {4, 5}};
  const Register atoms({Graph(6, edges), {1, 3, 1, 2, 4, 2}},
                       {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 5, 0}, {1, 5, 0}, {2, 5, 0}}, true);
  const double weighted = ideal_curve(atoms.problem(), usual_settings(), 10, {}).at(10);
  EXPECT_NEAR(forecast_of(atoms, usual_settings()).p_mis_ideal.value_or(-1), weighted, 1e-8);
  EXPECT_GT(std::abs(ideal_curve(atoms.graph(), usual_settings(), 10, {}).at(10) - weighted), 0.05);
}

TEST(Forecast, TheIdealCurveEndsAtItsStatedReach) {
  const auto points = [](const char* name, std::uint64_t cycles) {
    return ideal_curve(named_register(name).graph(), usual_settings(), cycles, {}).size();
  };
  EXPECT_EQ(points("chain:12", 1), 2);
  EXPECT_EQ(points("chain:12", max_cycles), 0);
  EXPECT_EQ(points("chain:17", 0), 0) << "4181 sets";
}

// Each case lets one effect dominate, so that a wrong term cannot hide behind the others.
TEST(Forecast, EachTermAccountsForTheErrorThatItCauses) {
  for (const auto& [effect, settings] :
       {std::pair(Effect::pumping, Settings{70, 80, 6, 0.2, 0.5, INFINITY, 0.3, 10, 6}),
        {Effect::intermediate, {70, 1000, 2, 0.8, 2, INFINITY, 0.3, 10, 6}},
        {Effect::lifetime, {70, 2000, 6, 0.5, 5, 3000, 0.3, 10, 6}},
        {Effect::tails, {70, 1000, 2, 0.1, 5, INFINITY, 0.3, 10, 6}}}) {
    const Register atoms = named_register("chain:3", effect == Effect::tails);
    const Forecast forecast = forecast_of(atoms, settings);
    const double error =
        forecast.p_mis_ideal.value_or(-1) -
        solve_master_equation(atoms, settings, compile_schedule(atoms, settings)).p_mis.value;
    EXPECT_NEAR(forecast.budget[effect] / error, 1, 0.15) << static_cast<int>(effect);
    EXPECT_NEAR(forecast.budget.total(),
                forecast.p_mis_ideal.value_or(-1) - forecast.p_mis.value_or(-1), 1e-12);
  }
}

// The leakage has fringes in V, with the period πΩ/θ, and the forecast is their mean.
TEST(Forecast, LeakageIsTheMeanOverAFringe) {
  const Register atoms = named_register("chain:2");
  Settings settings{70, 0, 0.01, 0.001, 5, INFINITY, 1, 20, 1};
  double forecast = 0;
  double simulated = 0;
  for (int i = 0; i < 8; ++i) {
    settings.interaction = 200 + i * std::numbers::pi * 5 / 8;
    forecast += forecast_of(atoms, settings).budget[Effect::leakage];
    simulated +=
        1 - solve_master_equation(atoms, settings, compile_schedule(atoms, settings)).p_mis.value;
  }
  EXPECT_NEAR(forecast / simulated, 1, 0.15);
}

// The light atom is blocked and driven hard, while the heavy one is hardly driven at all.
TEST(Forecast, LeakageFollowsEachAtomsOwnAmplitude) {
  const Register atoms = named_register("chain:2", true, {1, 4});
  Settings settings{70, 0, 0.01, 0.001, 5, INFINITY, 0.5, 20, 1};
  double forecast = 0;
  double simulated = 0;
  for (int i = 0; i < 8; ++i) {
    settings.interaction = 200 + i * std::numbers::pi * 5 / std::pow(0.5, 0.4) / 8;
    const Forecast expected = forecast_of(atoms, settings);
    forecast += expected.budget[Effect::leakage];
    simulated +=
        expected.p_mis_ideal.value_or(-1) -
        solve_master_equation(atoms, settings, compile_schedule(atoms, settings)).p_mis.value;
  }
  EXPECT_NEAR(forecast / simulated, 1, 0.15);
}

TEST(Forecast, FaultsEstimateTheModelsErrorFromAbove) {
  for (const auto& [name, weights] : {std::pair("chain:7", std::vector<double>()),
                                      {"ring:6", {}},
                                      {"grid:3x3", {}},
                                      {"chain:7", {1, 4, 2, 3, 1, 4, 2}}}) {
    const Register atoms = named_register(name, false, weights);
    Settings settings = usual_settings();
    settings.lifetime = 1e4;
    const Forecast forecast = forecast_of(atoms, settings);
    const double by_faults = -std::expm1(-forecast.faults) * forecast.p_mis_ideal.value_or(0);
    EXPECT_GT(by_faults, 0.8 * forecast.budget.total()) << name;
    EXPECT_LT(by_faults, 3 * forecast.budget.total()) << name;
  }
}

// A flip takes gg to rr. A slow pulse on one atom then makes that, and nothing else, a maximum set.
TEST(Forecast, FlipFaultsAreThoseOfThreeLevelAtoms) {
  const Register atoms = named_register("chain:2");
  Settings settings = usual_settings();
  settings.repair = 1;
  settings.flip_rabi = 4000;
  Schedule schedule = compile_schedule(atoms, settings);
  const Stage flip = schedule.stages[schedule.preparations + 1];
  ASSERT_EQ(flip.name, "flip");
  const Stage turn_one{
      "", Transition::ground_rydberg, 0.5 / 0.1, {{0, 0, settings.interaction, 0.1}}};
  schedule = {.stages = {flip, turn_one, {}}, .opening = {0, 1}};
  EXPECT_NEAR((1 - solve_master_equation(atoms, settings, schedule).p_mis.value) /
                  flip_faults(atoms, settings),
              1, 0.05);
}

TEST(Forecast, CyclesWorthRunningAreThePeakOfTheSimulation) {
  const Register atoms = named_register("chain:3");
  Settings settings = usual_settings();
  settings.interaction = 60;
  const std::uint64_t worth = forecast_of(atoms, settings).cycles_worth;
  const auto after = [&](std::uint64_t cycles) {
    settings.cycles = cycles;
    return solve_master_equation(atoms, settings, compile_schedule(atoms, settings)).p_mis.value;
  };
  ASSERT_GT(worth, 4);
  EXPECT_GT(after(worth), after(worth - 4));
  EXPECT_GT(after(worth), after(worth + 4));
  EXPECT_EQ(forecast_of(atoms, settings, 40).cycles_worth, 3);  // 9.6 µs each, and 10.3 before.
  settings.lifetime = 100;
  EXPECT_EQ(forecast_of(atoms, settings).cycles_worth, 0);
}

TEST(Tuning, NoSettingOnAGridHasFewerErrors) {
  const Register atoms = named_register("chain:3");
  const auto errors = [&](const Settings& settings) {
    const Budget budget = forecast_of(atoms, settings).budget;
    return budget.total() - budget[Effect::tails] + std::abs(budget[Effect::tails]);
  };
  const Settings chosen =
      choose_settings(atoms, {.theta = 0.3, .t = 10, .cycles = 10}, {}).settings;
  Settings other = chosen;
  for (const double gamma : {linewidth_5p, linewidth_6p}) {
    for (other.interaction = 70; other.interaction < 1000; other.interaction *= 1.5) {
      for (const double phi : {0.1, 0.25, 0.5}) {
        for (const double rabi : {0.2, 0.5, 0.99}) {
          other.gamma = gamma;
          other.phi = phi * gamma;
          other.rabi = rabi * gamma;
          EXPECT_LT(errors(chosen), 1.01 * errors(other));
        }
      }
    }
  }
}

// Each has a local optimum within 1% of the best, in which one simplex search ends.
TEST(Tuning, PassesLocalOptimaBy) {
  const auto tuned_p_mis = [](const char* name, const FixedSettings& fixed) {
    const Register atoms = named_register(name);
    return forecast_of(atoms, choose_settings(atoms, fixed, {}).settings).p_mis.value_or(0);
  };
  EXPECT_GT(tuned_p_mis("chain:2", {.cycles = 0}), 0.9969);
  EXPECT_GT(tuned_p_mis("chain:3", {}), 0.785);
  EXPECT_GT(tuned_p_mis("paw", {.theta = 0.3, .t = 10, .cycles = 10}), 0.7055);
}

// With 123 sets the model is too slow to search with, and a timid angle would gain nothing.
TEST(Tuning, FindsCyclesThatPayBeyondTheReachOfTheSearch) {
  const Register atoms = named_register("ring:10");
  const Settings cycling = choose_settings(atoms, {}, {}).settings;
  const Settings alone = choose_settings(atoms, {.cycles = 0}, {}).settings;
  EXPECT_GT(cycling.cycles, 0);
  EXPECT_GT(forecast_of(atoms, cycling).p_mis, 1.05 * forecast_of(atoms, alone).p_mis.value_or(1));
}

TEST(Tuning, KeepsFixedSettingsAndTightLimits) {
  const Device device{.min_spacing = 5,
                      .field_width = 60,
                      .field_height = 60,
                      .max_rabi = 2,
                      .max_phi = 1.5,
                      .max_detuning = 600,
                      .min_pulse = 0.05,
                      .max_duration = 25,
                      .min_level = 60,
                      .max_level = 90};
  for (const char* name : {"ring:5", "kings:6x6"}) {
    const Register atoms = named_register(name);
    const Settings chosen = choose_settings(atoms, {.t = 5, .cycles = 4}, device).settings;
    EXPECT_EQ(chosen.t, 5);
    EXPECT_EQ(chosen.cycles, 4);
    EXPECT_GT(chosen.level, 70) << "a higher level lives longer";
    for (const BrokenLimit& limit :
         broken_limits(atoms, chosen, compile_schedule(atoms, chosen), device)) {
      ADD_FAILURE() << name << ": " << limit.sentence();
    }
  }
}

}  // namespace
}  // namespace misca::rydberg
