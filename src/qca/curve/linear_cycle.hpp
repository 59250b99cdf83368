#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linalg/arnoldi.hpp"

namespace misca::qca {

/// A cycle T as a linear map on real vectors. Each rank of the team holds the part
/// team.part(dimension()) of a vector, and every call that takes one is collective.
class LinearCycle {
 public:
  virtual ~LinearCycle() = default;

  virtual std::uint64_t dimension() const = 0;

  /// The memory that it takes on this rank.
  virtual double bytes() const = 0;

  /// The state after the first relaxation.
  virtual std::vector<double> start() = 0;

  /// (T − 1)·state, which keeps its digits where a cycle changes little.
  virtual std::vector<double> change(std::span<const double> state) = 0;

  /// Linear readings of a state, the same on every rank. The first is P_MIS.
  virtual std::vector<double> observe(std::span<const double> state) = 0;

  /// The change of a stationary state under a generic cycle (see qca/policy.hpp) that has the same
  /// conserved quantities as T. If T cannot undo it, the state only seemed stationary. Empty to go
  /// without this check.
  virtual std::vector<double> probe(std::span<const double> state) = 0;

  /// The error of `change` on a unit vector. It is 0 only if T = 1.
  virtual double rounding() const = 0;

  /// The largest trace norm of a unit vector: √M for matrices of order M.
  virtual double trace_gain() const = 0;

  linalg::Operator change_operator() {
    return {dimension(), rounding(),
            [this](std::span<const double> state) { return change(state); }};
  }
};

}  // namespace misca::qca
