#include "commands/rydberg/options.hpp"

#include "misca/errors.hpp"
#include "rydberg/forecast/forecast.hpp"

namespace misca::commands {
namespace {

/// A number that the program chooses unless it is given.
sweep::Option open_number(std::string name, std::string help, sweep::Bounds bounds,
                          std::string unit = "", std::vector<std::string> words = {}) {
  words.insert(words.begin(), "auto");
  return {.name = std::move(name),
          .help = std::move(help),
          .fallback = "auto",
          .bounds = bounds,
          .words = std::move(words),
          .unit = std::move(unit)};
}

sweep::Option counted(sweep::Option option) {
  option.type = sweep::Type::count;
  return option;
}

sweep::Option off_table(sweep::Option option) {
  option.in_table = false;
  return option;
}

sweep::Option tone_shift(std::string name, std::string help) {
  return off_table(open_number(std::move(name), std::move(help), {0, 100}));
}

sweep::Option detection_error(std::string name, std::string help) {
  return {.name = std::move(name),
          .help = std::move(help),
          .fallback = "0",
          .bounds = {0, 0.5},
          .in_table = false,
          .former = "0"};
}

sweep::Option word_among(std::string name, std::string help, std::vector<std::string> words) {
  return {.name = std::move(name),
          .type = sweep::Type::choice,
          .help = std::move(help),
          .fallback = words[0],
          .words = words,
          .in_table = false};
}

}  // namespace

std::vector<sweep::Option> rydberg_options() {
  using sweep::Type;
  constexpr sweep::Bounds frequency{1e-4, 1e7};
  return {
      {.name = "device",
       .type = Type::input_file,
       .help = "An INI file with the limits of the device; see input/devices/."},
      word_among("layout", "Where the positions come from; auto takes given ones if they serve.",
                 {"auto", "given", "search"}),
      counted(open_number("level",
                          "The n of the Rydberg level nS of Rb-87; auto is 70 unless the "
                          "device has a range.",
                          {rydberg::lowest_level, rydberg::highest_level})),
      open_number("spacing",
                  "The distance of the closest two atoms; auto keeps real positions, and free "
                  "rescales even those.",
                  {0.5, 1e3}, "um", {"free"}),
      open_number("interaction", "V on the longest edge, in place of --spacing.", frequency, "MHz"),
      open_number("gamma", "The linewidth of the intermediate level e, or that level.", frequency,
                  "MHz", {"5P", "6P"}),
      open_number("phi", "The Rabi frequency on e-r, which relaxes.", frequency, "MHz"),
      open_number("rabi", "The Rabi frequency on g-r, which drives; with weights, the highest.",
                  frequency, "MHz"),
      off_table(open_number(
          "prepare-rabi",
          "The same in the preparation; auto is a given --rabi, or else the device's highest.",
          frequency, "MHz")),
      open_number("lifetime", "The lifetime of r; auto is that of the level.", {1e-3}, "us",
                  {"inf"}),
      word_among("tails", "Whether atoms that are not neighbours are coupled too.",
                 {"all", "none"}),
      {.name = "relax-tones",
       .type = Type::count,
       .help = "The tones that a relaxation plays in turn, for the likely sums of those couplings; "
               "try 3 on a lattice.",
       .fallback = "1",
       .bounds = {1, 32},
       .in_table = false,
       .former = "1"},
      tone_shift("relax-shift",
                 "How far the last of them is lowered, in units of each atom's likely sum; auto is "
                 "0 for one tone."),
      tone_shift("drive-shift", "The same for the drive."),
      open_number("theta", "The angle of the drive.", {0, 100}),
      open_number("t", "The length of a relaxation, in units of Gamma/phi^2.", {1e-3, 1e4}),
      counted(open_number("cycles",
                          "The cycles after the first relaxation; auto is as many as pay.",
                          {0, rydberg::max_cycles})),
      word_among("tune",
                 "What open values aim at: the least error, or the highest P_MIS of the atoms.",
                 {"error", "p_mis"}),
      {.name = "repair",
       .help = "Repair after each relaxation, with tones of this length in the units of t; try 3.",
       .fallback = "0",
       .bounds = {0, 1e4},
       .in_table = false},
      off_table(open_number("flip-rabi", "The Rabi frequency of the global flips of a repair.",
                            frequency, "MHz")),
      detection_error("false-positive",
                      "The chance that an atom in g is read as r, which drops it from the set."),
      detection_error("false-negative",
                      "The chance that an atom in r is read as g, which adds it to the set."),
      {.name = "verify",
       .type = Type::flag,
       .help = "Simulate the schedule on three-level atoms, of which there may be 9.",
       .in_table = false},
      word_among("method", "How to verify; auto is the master equation up to 5 atoms.",
                 {"auto", "master", "trajectories"}),
      {.name = "trajectories",
       .type = Type::count,
       .help = "The number of quantum trajectories.",
       .fallback = "1000",
       .bounds = {2, 1e12},
       .in_table = false},
      {.name = "write", .type = Type::output_file, .help = "Write the schedule as JSON."},
      {.name = "write-pulser",
       .type = Type::output_file,
       .help = "Write the register for Pulser, whose devices have no e-r drive for the schedule."},
      {.name = "write-braket",
       .type = Type::output_file,
       .help = "Write the register for Braket, which has no e-r drive either."}};
}

rydberg::FixedSettings fixed_settings_of(const sweep::Parameters& parameters) {
  const auto given = [&](const char* name) {
    return parameters.is(name, "auto") || parameters.is(name, "free")
               ? std::nullopt
               : std::optional(parameters.real(name));
  };
  rydberg::FixedSettings fixed{.spacing = given("spacing"),
                               .interaction = given("interaction"),
                               .phi = given("phi"),
                               .rabi = given("rabi"),
                               .lifetime = given("lifetime"),
                               .theta = given("theta"),
                               .t = given("t"),
                               .repair = parameters.real("repair"),
                               .least_error = parameters.is("tune", "error"),
                               .flip_rabi = given("flip-rabi"),
                               .prepare_rabi = given("prepare-rabi")};
  fixed.relax_tones = static_cast<int>(parameters.count("relax-tones"));
  if (fixed.relax_tones > 1 || given("relax-shift")) fixed.relax_shift = given("relax-shift");
  if (fixed.relax_tones > 1 || given("drive-shift")) fixed.drive_shift = given("drive-shift");
  if (!parameters.is("level", "auto")) fixed.level = parameters.count("level");
  if (!parameters.is("cycles", "auto")) fixed.cycles = parameters.count("cycles");
  for (const char* level : {"5P", "6P"}) {
    if (parameters.is("gamma", level)) fixed.gamma = rydberg::linewidth_of(level);
  }
  if (!fixed.gamma) fixed.gamma = given("gamma");
  if (!parameters.is("spacing", "auto") && fixed.interaction) {
    throw InputError("--spacing and --interaction both set the scale of the layout. Give one.");
  }
  return fixed;
}

rydberg::Device device_of(const sweep::Parameters& parameters) {
  return parameters.has("device") ? rydberg::parse_device(parameters.text("device"))
                                  : rydberg::Device();
}

}  // namespace misca::commands
