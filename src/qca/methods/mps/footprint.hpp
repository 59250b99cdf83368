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

/// What a run is likely to take, from the number of ways in which sets cross the widest cut. The
/// factors are from runs on chains, rings, strips and small random graphs.
class Footprint {
 public:
  /// `whole_cycles` if they are to be operators. Throws TooLarge for a very wide graph.
  Footprint(const Sites& sites, Holds holds, bool whole_cycles, std::optional<std::uint64_t> bond);

  double bytes() const { return operator_bytes_ + bytes_per_square_ * bond_ * bond_; }
  /// For all passes, if the last has so many steps.
  double seconds(double steps) const;

  /// The largest bond that fits. Throws TooLarge if the likely one does not.
  int affordable_bond(const hpc::Context& context) const;

 private:
  double sites_;
  double bond_;
  double bytes_per_square_;
  double operator_bytes_ = 0;
};

}  // namespace misca::qca::mps
