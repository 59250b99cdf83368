#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "rydberg/rubidium.hpp"

namespace misca::rydberg {

/// What a laboratory can do, in µm, µs and MHz. The defaults describe no particular machine.
struct Device {
  double max_atoms = 1000;
  double min_spacing = 3;
  double field_width = 200;
  double field_height = 200;
  double max_rabi = 10;
  double max_phi = 10;
  double max_detuning = 2000;
  double min_pulse = 0.01;
  double max_duration = 200;
  double min_level = 70;
  double max_level = 70;
  double temperature = 300;  ///< Of the surroundings, K.
  std::vector<double> linewidths{linewidth_5p, linewidth_6p};
  bool local_drive = true;  ///< Whether each atom can have its own amplitude on g–r.

  double min_row_spacing = 0;      ///< Between atoms that differ in y.
  double position_resolution = 0;  ///< Of x and y.

  // Only an adiabatic sweep is held to these.
  double max_rabi_slew = 1e9;  ///< MHz/µs.
  double max_detuning_slew = 1e9;
};

/// The linewidth of "5P" or "6P" in any case, or nothing for another word.
std::optional<double> linewidth_of(std::string_view level);

/// Reads `key = value` lines, with the names of Device's members and `intermediate = 5P, 6P` for
/// the linewidths. `local_drive` is yes or no. Throws InputError, naming the line.
Device parse_device(std::string_view text);

/// QuEra's Aquila, from input/devices/aquila.ini.
Device aquila();

}  // namespace misca::rydberg
