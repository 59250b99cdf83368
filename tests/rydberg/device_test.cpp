#include "rydberg/device.hpp"

#include <gtest/gtest.h>

#include "misca/errors.hpp"
#include "rydberg/fixtures.hpp"
#include "rydberg/limits.hpp"

namespace misca::rydberg {
namespace {

TEST(Rubidium, MatchesLevelsThatItWasNotFittedTo) {
  EXPECT_NEAR(c6_of(55) / 48.462e3, 1, 1e-3);
  EXPECT_NEAR(c6_of(90) / 16500.8e3, 1, 1e-3);
  EXPECT_NEAR(lifetime_of(60, 300) / 101.60, 1, 0.02);  // From pairinteraction.
  EXPECT_NEAR(lifetime_of(70, 300), 147, 1e-9);
  EXPECT_NEAR(lifetime_of(100, 0) / lifetime_of(50, 0), std::pow(96.87 / 46.87, 3), 1e-2);
}

TEST(Device, ReadsItsFile) {
  const Device device = parse_device("min_spacing = 4 # um\nmin-level=80\nintermediate = 6p\n");
  EXPECT_EQ(device.min_spacing, 4);
  EXPECT_EQ(device.min_level, 80);
  EXPECT_EQ(device.max_level, 80);
  EXPECT_EQ(device.linewidths, std::vector{1.42});
  EXPECT_EQ(device.max_rabi, Device().max_rabi);
}

TEST(Device, RefusesBadFilesByTheirCause) {
  for (const auto& [text, cause] :
       {std::pair("max_rabi = -1", "from 1e-6 to 1e9"),
        {"max_rabi = 5 MHz", "without a unit"},
        {"max_rabi =", "line 1"},
        {"max_rabbi = 5", "rabbi"},
        {"max_level = 101", "from 50 to 100"},
        {"min_level = 60.5", "a whole number"},
        {"intermediate = 7P", "5P, 6P or both"},
        {"local_drive = 2", "yes or no"},
        {"max_phi = 1\nmax_phi = 2", "twice"},
        {"min_level = 80\nmax_level = 60", "min_level 80 above max_level 60"}}) {
    try {
      parse_device(text);
      ADD_FAILURE() << text;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
}

TEST(Device, NamesEachBrokenLimitWithItsNumbers) {
  const Register atoms = named_register("grid:2x3", false);
  const auto sentences = [&](const Settings& settings, const Device& device) {
    std::string all;
    for (const BrokenLimit& limit :
         broken_limits(atoms, settings, compile_schedule(atoms, settings), device)) {
      all += limit.sentence();
    }
    return all;
  };
  EXPECT_EQ(sentences(usual_settings(), {}), "");

  Settings settings = usual_settings();
  settings.gamma = 25;
  settings.phi = 25;
  settings.rabi = 30;
  settings.repair = 1;
  settings.prepare_rabi = 40;
  const std::string all = sentences(settings, {5, 4.5, 3, 3, 20, 10, 500, 0.01, 0.5});
  for (const char* part :
       {"atoms is 6 against max_atoms = 5", "4.0346 um against min_spacing = 4.5 um",
        "against field_width = 3 um", "against field_height = 3 um", "30 MHz against max_rabi = 20",
        "prepare_rabi is 40 MHz against max_rabi = 20", "25 MHz against max_phi = 10",
        "600 MHz against max_detuning = 500", "0.0031831 us against min_pulse",
        "against max_duration = 0.5 us", "flip_rabi is 1e+05 MHz",
        "V is 200 MHz against 10 Gamma = 250 MHz", "rabi is 30 MHz against Gamma = 25",
        "phi is 25 MHz against Gamma = 25"}) {
    EXPECT_NE(all.find(part), std::string::npos) << part << " is not in " << all;
  }
}

}  // namespace
}  // namespace misca::rydberg
