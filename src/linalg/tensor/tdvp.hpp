#pragma once

#include "linalg/tensor/projection.hpp"

namespace misca::linalg::tensor {

/// Follows dx/dt = Gx by the two-site time-dependent variational principle (TDVP), which is of
/// second order in the step. Two sites see only what their bonds can hold, so a term of G between
/// sites further apart is missed until the bonds are enlarged.
class Tdvp {
 public:
  /// It refers to the language.
  Tdvp(Train generator, const Language& language);

  /// Adds to the bonds of a state what a step of this length needs in first order.
  void enlarge(Train& state, double time, Truncation truncation) const;

  /// One sweep there and back. The state must be canonical and complete, and stays so. Returns
  /// the largest bond that a truncation left.
  int step(Train& state, double time, Truncation truncation) const;

 private:
  Train canonical_;
  Train spread_;  ///< With its scale in its sites.
  Train identity_;
  const Language& language_;
};

}  // namespace misca::linalg::tensor
