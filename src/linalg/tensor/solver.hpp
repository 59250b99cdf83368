#pragma once

#include <vector>

#include "linalg/tensor/fusion.hpp"

namespace misca::linalg::tensor {

/// (shift − op)x = Σ weights[j]·sources[j], for complete states on one language.
struct ShiftedSystem {
  const Train& op;        ///< With its scale in its sites.
  const Train& identity;  ///< identity_on the language.
  double shift;
  std::vector<double> weights;
  std::vector<Train> sources;
  /// A left eigenvector of op. The bonds always hold it, so truncation cannot shift its eigenvalue.
  const Train& conserved;
  double gap;  ///< The distance of the shift from that eigenvalue.
};

struct SolverReport {
  double residual = 0;  ///< The largest that the probe met in the last sweep, over the norm of x.
  int bond = 0;         ///< The largest that a truncation left.
};

/// A complete state of arbitrary numbers, with up to `size` vectors in each sector.
Train first_probe(const Language& language, int size);

/// Improves x by sweeps that solve for one site at a time (alternating minimal energy; Dolgov and
/// Savostyanov). Alone they would stay within the bonds that x has. So the `probe`, a small state,
/// follows the residual, and each truncated bond gets its vectors too.
SolverReport solve(const ShiftedSystem& system, Truncation truncation, Train& x, Train& probe);

}  // namespace misca::linalg::tensor
