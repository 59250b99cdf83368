#pragma once

#include <span>

#include "linalg/petsc_solvers.hpp"
#include "linalg/precise.hpp"

namespace misca::linalg {

/// Applies σ(σ − A)⁻¹ to all 16 digits, for a σ far under the norm of A.
///
/// PETSc solves with the assembled A, by LU factors unless its options say otherwise. That loses
/// the digits of ‖A‖/σ, and iterative refinement with residuals in 32 digits wins them back.
class Resolvent {
 public:
  /// This rank's part of Ax, for a whole x.
  using Product = std::function<PreciseVector(const PreciseVector&)>;

  /// Throws TooLarge if the factors need more than a rank has beyond the bytes `taken`. The matrix
  /// and the context must outlive it. Collective, as is all that follows.
  Resolvent(Mat matrix, Product product, double taken, const hpc::Context& context);

  bool factorises() const { return linalg::factorises(solver_); }

  void set_shift(double shift);

  /// y ← σ(σ − A)⁻¹x − x = (σ − A)⁻¹Ax. Throws Unconverged.
  void change(std::span<const double> x, std::span<double> y) const;

 private:
  PreciseVector precise_product(std::span<const double> x) const;
  void solve(std::span<double> right_side, std::span<double> solution) const;

  Mat matrix_;
  Product product_;
  const hpc::Context& context_;
  double shift_ = 1;
  Matrix shifted_;
  hpc::Owned<KSP, KSPDestroy> solver_;
  hpc::Owned<Vec, VecDestroy> right_side_;
  hpc::Owned<Vec, VecDestroy> solution_;
};

}  // namespace misca::linalg
