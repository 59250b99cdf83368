#pragma once

#include <cstdint>

#include "qca/protocol.hpp"

namespace misca::qca::sparse {

/// How finely a trajectory is followed.
struct Resolution {
  double cutoff;     ///< The most probability that a cycle may leave off the list.
  double tolerance;  ///< The largest amplitude that it may leave off.

  /// The resolution of the second run, which shows the bias of the first.
  Resolution coarser() const;
};

/// The second run has at least this many times the bias of the first. It is the ratio of their
/// tolerances, and the bias falls faster than the tolerance.
inline constexpr double coarsening = 4;

/// Whether hops spread a set over most sets of its size within a few cycles.
bool hops_strongly(const Pulse& pulse);

/// `weakest` is the pulse of the least angle in a run of so many cycles.
Resolution resolution_for(double cutoff, const Pulse& weakest, std::uint64_t cycles);

}  // namespace misca::qca::sparse
