#pragma once

#include <cstdint>
#include <optional>

#include "hpc/context.hpp"
#include "qca/methods/mps/generators.hpp"

namespace misca::qca::mps {

/// Longer states would leave the range of numbers.
inline constexpr Vertex most_vertices = 1000;

/// Throws InputError for too many vertices, or a stage of too many steps.
void check_limits(const Problem& problem, const Protocol& protocol);

/// How a state is taken through time.
enum class Stepping : std::uint8_t {
  tdvp,
  whole_cycles,    ///< Each cycle by its operators.
  skipped_cycles,  ///< Some cycles, by solving with T.
};

/// What a run is likely to take, from the number of ways in which sets cross the widest cut. The
/// factors are from runs on chains, rings, strips and small random graphs.
class Footprint {
 public:
  /// Throws TooLarge for a very wide graph.
  Footprint(const Sites& sites, Holds holds, Stepping stepping, std::optional<std::uint64_t> bond);

  double bytes() const { return operator_bytes_ + bytes_per_square_ * bond_ * bond_; }
  /// For all passes, if the last has so many steps.
  double seconds(double steps) const { return 0.1 + steps * seconds_per_step_; }

  /// The largest bond that fits. Throws TooLarge if the likely one does not.
  int affordable_bond(const hpc::Context& context) const;

 private:
  double bond_;
  double bytes_per_square_;
  double operator_bytes_ = 0;
  double seconds_per_step_;
};

}  // namespace misca::qca::mps
