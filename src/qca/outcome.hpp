#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace misca::qca {

/// What is asked of a run of the automaton.
struct Question {
  /// When to report the state. By default the first cycle above the target, or else the limit.
  std::optional<std::uint64_t> cycles;
  double target = 0.7;
};

/// P_MIS at a rising selection of cycles.
struct Curve {
  std::vector<std::int64_t> cycles;
  std::vector<double> p_mis;
};

inline constexpr std::uint64_t samples_per_octave = 256;

/// The cycles 0, 1, 2, … up to 2·per_octave, and from there per_octave even steps to each doubling.
std::uint64_t next_on_grid(std::uint64_t cycle, std::uint64_t per_octave = samples_per_octave);

/// From P_MIS after every cycle, the points on the grid and the last.
Curve thinned_curve(std::span<const double> p_mis);

/// Maximal sets, the likeliest first.
struct MaximalSets {
  std::vector<std::string> bits;
  std::vector<double> probability;
  std::vector<double> limit;  ///< The probability after endless cycles. Empty if it is unknown.
  bool complete = true;       ///< False if there were too many, and these are the likeliest.
};

/// What a run found. A value that could not be computed to its accuracy is empty.
struct Outcome {
  std::uint32_t mis_size = 0;

  std::optional<std::uint64_t> cycles;  ///< When p_mis holds. Empty for the limit.
  std::optional<double> p_mis;
  std::optional<double> p_mis_err;

  /// The first cycle with P_MIS above the target. If it is empty, `never_reaches_target` tells
  /// whether there is none, or only none on the curve.
  std::optional<std::uint64_t> cycles_to_target;
  bool never_reaches_target = false;
  std::optional<double> crossing;  ///< Where the line from the cycle before meets the target.

  std::optional<double> p_mis_peak;  ///< The supremum over all cycles.
  std::optional<double> p_mis_limit;

  Curve curve;
  MaximalSets maximal_sets;
  std::string note;  ///< Why a value is missing.

  /// Whether the curve ends before its limit only because of rounding, which no effort would cure.
  bool outlasts_precision = false;
};

}  // namespace misca::qca
