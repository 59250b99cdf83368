#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hpc/team.hpp"
#include "qca/observables.hpp"
#include "qca/statistics.hpp"

namespace misca::qca {

/// A density matrix in the ordinary basis, whose rows are spread over the team.
struct DensityMatrix {
  std::size_t order;
  Vertex vertices;
  hpc::Range rows;  ///< This rank's.
  std::function<std::vector<std::complex<double>>(std::size_t row)> elements;
  std::function<std::vector<Vertex>(std::size_t row)> occupied;
};

/// Takes a state that was asked for. Collective.
using StateSink = std::function<void(const DensityMatrix&)>;

/// What is asked of a run of the automaton.
struct Question {
  /// When to report the state. By default the first cycle above the target, or else the limit.
  std::optional<std::uint64_t> cycles;
  double target = 0.7;
  std::optional<std::uint64_t> max_cycles;  ///< Go cycle by cycle, and no further than this.
  bool best_angle = false;                  ///< Find θ, and ignore the protocol's.
  StateSink save_state;

  // For the methods that sample.
  std::uint64_t trajectories = 1000;  ///< At least 2.
  std::uint64_t seed = 0;
  std::optional<double> cutoff;             ///< The probability that may be cut in a cycle.
  std::optional<problem::Optimum> optimum;  ///< For one without a basis, if it is proven.

  std::optional<std::uint64_t> bond;  ///< The largest that a matrix product state may have.
  Readout readout;
};

/// P_MIS at a rising selection of cycles.
struct Curve {
  std::vector<std::int64_t> cycles;
  std::vector<double> p_mis;
  std::vector<double> p_mis_err;     ///< If it is sampled.
  std::vector<MeanEstimates> means;  ///< From the methods that may lack P_MIS.
};

inline constexpr std::uint64_t samples_per_octave = 256;

/// The cycles 0, 1, 2, … up to 2·per_octave, and from there per_octave even steps to each doubling.
std::uint64_t next_on_grid(std::uint64_t cycle, std::uint64_t per_octave = samples_per_octave);

/// The points of that grid before `last`, and `last`.
std::vector<std::uint64_t> grid_up_to(std::uint64_t last);

/// From P_MIS after every cycle, those points.
Curve thinned_curve(std::span<const double> p_mis);

/// Configurations as bit strings, the likeliest first.
struct LikelySets {
  std::vector<std::string> bits;
  std::vector<double> probability;
  std::vector<double> limit;  ///< The probability after endless cycles. Empty if it is unknown.
  bool complete = true;       ///< False if there were too many, and these are the likeliest.
};

struct BestAngle {
  std::optional<double> fastest;  ///< With the fewest cycles. Empty if none reaches the target.
  std::optional<double> largest;  ///< That reaches it, rounded down to five digits.
  double highest_peak = 0;        ///< Of all angles tried.
  double smallest_tried = 0;
  double largest_tried = 0;
  bool starts_above = false;  ///< Whether the start passes the target, so that all angles tie.

  /// Angles above `largest` that miss the target on all cycles that can be followed, but whose
  /// curves had not settled by then.
  std::vector<double> undecided;
  bool ran_out_of_room = false;  ///< Whether any of those has another cause than rounding.
};

/// What a run found. A value that could not be computed to its accuracy is empty.
struct Outcome {
  std::optional<problem::Optimum> optimum;  ///< If the method found it on the way.
  std::optional<BestAngle> angles;          ///< If they were asked for. The rest is of the fastest.

  std::optional<std::uint64_t> cycles;  ///< When p_mis holds. Empty for the limit.
  std::optional<double> p_mis;
  std::optional<double> p_mis_err;
  std::optional<double> cut_bias;  ///< The part of that error which is due to a cutoff.
  MeanEstimates means;             ///< When p_mis holds, as does the next.
  Statistics statistics;
  std::optional<std::uint64_t> bond;  ///< The largest that a matrix product state had.

  /// The first cycle with P_MIS above the target. If it is empty, `never_reaches_target` tells
  /// whether there is none, or only none on the curve.
  std::optional<std::uint64_t> cycles_to_target;
  bool never_reaches_target = false;
  /// With the next, its 95% interval if it is sampled.
  std::optional<std::uint64_t> cycles_to_target_low;
  std::optional<std::uint64_t> cycles_to_target_high;
  std::optional<double> crossing;  ///< Where the line from the cycle before meets the target.

  std::optional<double> p_mis_peak;  ///< The supremum over all cycles.
  std::optional<double> p_mis_limit;
  std::optional<double> measured_limit;  ///< That of the measured protocol, if this one fails.

  Curve curve;
  LikelySets maximal_sets;
  std::vector<Vertex> best_set;  ///< That a sample met, increasing.
  std::string note;              ///< Why a value is missing.

  /// Whether the curve ends before its limit only because of rounding, which no effort would cure.
  bool outlasts_precision = false;
  bool ran_out_of_cycles = false;  ///< Whether max_cycles came before the target.
  bool skipped_model = false;      ///< Whether more would be known had no cycles been asked for.
};

}  // namespace misca::qca
