#include "rydberg/device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/ini.hpp"
#include "base/text.hpp"
#include "misca/errors.hpp"
#include "misca_aquila.hpp"

namespace misca::rydberg {
namespace {

std::vector<double> parse_linewidths(const base::IniEntry& entry) {
  std::vector<double> linewidths;
  for (const std::string_view word : base::split(entry.value, ',')) {
    const std::optional<double> linewidth = linewidth_of(word);
    if (!linewidth) {
      throw InputError(fmt::format("{}: intermediate takes 5P, 6P or both, not \"{}\"", entry.place,
                                   base::printable(word)));
    }
    linewidths.push_back(*linewidth);
  }
  return linewidths;
}

bool parse_local_drive(const base::IniEntry& entry) {
  const std::string word = base::lower(entry.value);
  if (word == "yes" || word == "true") return true;
  if (word == "no" || word == "false") return false;
  throw InputError(fmt::format("{}: local_drive takes yes or no, not \"{}\"", entry.place,
                               base::printable(entry.value)));
}

double parse_device_number(const base::IniEntry& entry) {
  const double value = base::parse_real(entry.value).value_or(-1);
  std::string wanted;
  if (entry.key.ends_with("-level")) {
    if (value >= lowest_level && value <= highest_level && value == std::floor(value)) return value;
    wanted = fmt::format("a whole number from {} to {}", lowest_level, highest_level);
  } else {
    const bool may_vanish = entry.key == "temperature" || entry.key == "min-pulse" ||
                            entry.key == "min-row-spacing" || entry.key == "position-resolution";
    if (value <= 1e9 && (value >= 1e-6 || (may_vanish && value >= 0))) return value;
    wanted = fmt::format("a number from {} to 1e9, without a unit", may_vanish ? "0" : "1e-6");
  }
  throw InputError(fmt::format("{}: {} takes {}, not \"{}\"", entry.place, entry.key, wanted,
                               base::printable(entry.value)));
}

}  // namespace

std::optional<double> linewidth_of(std::string_view level) {
  if (base::lower(level) == "5p") return linewidth_5p;
  if (base::lower(level) == "6p") return linewidth_6p;
  return std::nullopt;
}

Device parse_device(std::string_view text) {
  Device device{.min_level = 0, .max_level = 0};
  const std::map<std::string, double*> numbers{{"max-atoms", &device.max_atoms},
                                               {"min-spacing", &device.min_spacing},
                                               {"field-width", &device.field_width},
                                               {"field-height", &device.field_height},
                                               {"max-rabi", &device.max_rabi},
                                               {"max-phi", &device.max_phi},
                                               {"max-detuning", &device.max_detuning},
                                               {"min-pulse", &device.min_pulse},
                                               {"max-duration", &device.max_duration},
                                               {"min-level", &device.min_level},
                                               {"max-level", &device.max_level},
                                               {"temperature", &device.temperature},
                                               {"min-row-spacing", &device.min_row_spacing},
                                               {"position-resolution", &device.position_resolution},
                                               {"max-rabi-slew", &device.max_rabi_slew},
                                               {"max-detuning-slew", &device.max_detuning_slew}};
  base::IniRules rules{.keys = {"intermediate", "local-drive"}};
  for (const auto& number : numbers) rules.keys.push_back(number.first);
  std::set<std::string> seen;
  for (const base::IniEntry& entry : base::parse_ini(text, "the device file", rules)) {
    if (!seen.insert(entry.key).second) throw InputError(entry.place + ": the key is given twice");
    if (entry.key == "intermediate") {
      device.linewidths = parse_linewidths(entry);
    } else if (entry.key == "local-drive") {
      device.local_drive = parse_local_drive(entry);
    } else {
      *numbers.at(entry.key) = parse_device_number(entry);
    }
  }
  // One end of the range alone must not collide with the default of the other.
  const double usual = Device().min_level;
  if (device.max_level == 0) device.max_level = std::max(device.min_level, usual);
  if (device.min_level == 0) device.min_level = std::min(device.max_level, usual);
  if (device.min_level > device.max_level) {
    throw InputError(fmt::format("the device file has min_level {} above max_level {}",
                                 device.min_level, device.max_level));
  }
  return device;
}

Device aquila() {
  static const Device device = parse_device(aquila_ini);
  return device;
}

}  // namespace misca::rydberg
