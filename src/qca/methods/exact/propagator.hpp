#pragma once

#include <petscmat.h>

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "hpc/team.hpp"
#include "linalg/chebyshev.hpp"
#include "linalg/sparse_matrix.hpp"
#include "qca/operators/basis.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// One amplitude in each of several columns, which fill a cache line.
struct alignas(64) Lanes : std::array<double, 8> {
  Lanes operator/(double divisor) const {
    Lanes quotient = *this;
    for (double& lane : quotient) lane /= divisor;
    return quotient;
  }
  void operator+=(const Lanes& other) {
    for (std::size_t lane = 0; lane < size(); ++lane) (*this)[lane] += other[lane];
  }
};

/// Columns of e^{θK} − 1 at the maximal sets, with K the generator of Drive. The 1 is left out
/// so that they keep their digits as θ → 0. Not collective.
class Propagator {
 public:
  /// Takes a block and its columns: row parts()·s holds the real parts at set s, and the next one
  /// the imaginary parts, if there are any. It may overwrite them.
  using Consumer = std::function<void(std::size_t block, std::span<Lanes> columns)>;

  /// The basis must outlive it.
  Propagator(const Basis& basis, const Pulse& pulse);

  static double bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                      int threads);

  /// 1 for a real driver, else 2.
  int parts() const { return parts_; }

  /// The positions in basis.maximal_sets() of the columns that are computed together.
  const std::vector<hpc::Range>& blocks() const { return blocks_; }

  const Pulse& pulse() const { return pulse_; }
  /// Its driver must be as real as the first.
  void set_pulse(const Pulse& pulse);

  /// Computes each of the blocks `which` on a thread of its own, and hands it over there.
  void compute(hpc::Range which, const Consumer& consume);

  /// The rounding error that the columns leave in the change of a unit state.
  double rounding() const;

 private:
  struct Workspace {
    std::vector<Lanes> older, newer, sum;
  };

  void expand(hpc::Range block, Workspace& work) const;
  void recur(hpc::Range rows, linalg::ChebyshevSeries::Step step, Workspace& work) const;

  const Basis& basis_;
  int parts_;
  Pulse pulse_;
  linalg::SparseMatrix generator_;  ///< K as a real antisymmetric matrix.
  double radius_ = 1;               ///< At least its norm.
  linalg::ChebyshevSeries series_{0, linalg::ChebyshevSeries::Axis::imaginary};
  std::vector<hpc::Range> blocks_;
  std::vector<Workspace> workspaces_;
};

}  // namespace misca::qca
