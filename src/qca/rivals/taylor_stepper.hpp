#pragma once

#include "qca/rivals/hamiltonian.hpp"
#include "qca/rivals/sweep.hpp"

namespace misca::qca::rivals {

/// Solves iψ′ = (Ω·H − Δ·C)ψ, up to a global phase, while Ω and Δ change linearly.
///
/// Over a step h the operator is A + (t/h)·B, and the terms of ψ's Taylor series in t/h follow
/// exactly from (k + 1)·ψₖ₊₁ = −ih·(Aψₖ + Bψₖ₋₁), at one product with H each. There is no error of
/// time ordering, which would hold a Chebyshev series to very short steps. The evolution is
/// unitary, so the error is at most the integral of the residual, and the errors of steps add up.
class TaylorStepper {
 public:
  static constexpr int states = 5;  ///< With the one that it advances.

  explicit TaylorStepper(const Hamiltonian& hamiltonian);

  /// A bound on the norm of the operator, with C centred on 0.
  double norm_bound(Controls controls) const;

  /// The largest product of norm_bound and time at which rounding stays under `error`.
  static double longest_step(double error);

  /// Adds terms until the error of ψ is under `tolerance`. Returns a bound on that error, with an
  /// allowance for rounding. Collective. If it throws hpc::Interrupted, ψ is as it was.
  double advance(State& psi, double time, Controls from, Controls to, double tolerance);

 private:
  const Hamiltonian& hamiltonian_;
  State sum_;
  State term_;
  State next_;
  State carried_;  ///< Bψₖ₋₁.
};

}  // namespace misca::qca::rivals
