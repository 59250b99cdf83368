#pragma once

#include <petscmat.h>

#include <vector>

#include "hpc/context.hpp"
#include "hpc/petsc.hpp"
#include "linalg/chebyshev.hpp"
#include "rydberg/verify/three_level.hpp"

namespace misca::rydberg {

/// Takes a density matrix through any stage, with the Liouvillian as a PETSc matrix over the team.
/// The work grows with the duration times the largest energy, so it suits short stages. Collective.
class SparsePropagator {
 public:
  /// `states` must be increasing, and closed under the stage's pulses and jumps.
  SparsePropagator(const ThreeLevelAtoms& atoms, const Stage& stage, std::vector<AtomState> states,
                   const hpc::Context& context);

  const std::vector<AtomState>& states() const { return states_; }

  /// Every rank holds all of `rho`, which must vanish outside states().
  void apply(MatrixRef rho) const;

 private:
  void assemble(const ThreeLevelAtoms& atoms, const Stage& stage);

  const hpc::Context& context_;
  std::vector<AtomState> states_;
  hpc::Range rows_;
  double damping_;  ///< The highest rate of decay.
  double width_;    ///< W, where ±iW bounds the spectrum.
  std::uint64_t steps_;
  linalg::ChebyshevSeries series_;           ///< Of one step.
  hpc::Owned<Mat, MatDestroy> liouvillian_;  ///< Times 2/W.
};

}  // namespace misca::rydberg
