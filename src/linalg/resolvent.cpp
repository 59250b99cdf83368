#include "linalg/resolvent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "misca/errors.hpp"

namespace misca::linalg {

Resolvent::Resolvent(Mat matrix, Product product, double taken, const hpc::Context& context)
    : matrix_(matrix), product_(std::move(product)), context_(context) {
  subtract_from(shift_, matrix_, shifted_);
  MISCA_PETSC(MatCreateVecs(shifted_, solution_.out(), right_side_.out()));
  MISCA_PETSC(KSPCreate(context.team.comm(), solver_.out()));
  MISCA_PETSC(KSPSetOperators(solver_, shifted_, shifted_));
  prefer_lu(solver_);
  MISCA_PETSC(KSPSetType(solver_, factorises() ? KSPPREONLY : KSPGMRES));
  MISCA_PETSC(KSPGMRESSetRestart(solver_, 100));
  MISCA_PETSC(KSPSetTolerances(solver_, 1e-7, 0, PETSC_DEFAULT, PETSC_DEFAULT));
  MISCA_PETSC(KSPSetFromOptions(solver_));
  require_factors_fit(solver_, shifted_, taken, context);
}

void Resolvent::set_shift(double shift) { subtract_from(shift_ = shift, matrix_, shifted_); }

PreciseVector Resolvent::precise_product(std::span<const double> x) const {
  PetscInt order = 0;
  PetscInt first = 0;
  MISCA_PETSC(MatGetSize(matrix_, &order, nullptr));
  MISCA_PETSC(MatGetOwnershipRange(matrix_, &first, nullptr));
  std::vector<double> whole(order);
  std::ranges::copy(x, whole.begin() + first);
  context_.team.sum(whole);
  return product_({whole.begin(), whole.end()});
}

void Resolvent::solve(std::span<double> right_side, std::span<double> solution) const {
  MISCA_PETSC(VecPlaceArray(right_side_, right_side.data()));
  MISCA_PETSC(VecPlaceArray(solution_, solution.data()));
  MISCA_PETSC(KSPSolve(solver_, right_side_, solution_));
  MISCA_PETSC(VecResetArray(right_side_));
  MISCA_PETSC(VecResetArray(solution_));
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  MISCA_PETSC(KSPGetConvergedReason(solver_, &reason));
  if (reason <= 0) {
    throw Unconverged(fmt::format("a solve with the assembled operator ended with {}",
                                  KSPConvergedReasons[reason]));
  }
}

void Resolvent::change(std::span<const double> x, std::span<double> y) const {
  context_.poll();
  const auto norm = [&](std::span<const double> part) {
    return std::sqrt(
        context_.team.sum(std::inner_product(part.begin(), part.end(), part.begin(), 0.0)));
  };
  const double size = norm(x);
  const PreciseVector wanted = precise_product(x);
  PreciseVector image(x.size());  // Ay.
  std::vector<double> residual(x.size());
  std::vector<double> correction(x.size());
  std::ranges::fill(y, 0);
  for (double before = std::numeric_limits<double>::infinity();; image = precise_product(y)) {
    for (std::size_t i = 0; i < y.size(); ++i)
      residual[i] = (wanted[i] + image[i] - DoubleDouble(shift_) * y[i]).high;
    solve(residual, correction);
    std::ranges::transform(y, correction, y.begin(), std::plus());
    const double now = norm(correction);
    if (now <= 1e-14 * size) return;
    if (!(now < before / 2)) {
      throw Unconverged(fmt::format(
          "the solves with the assembled operator gain no accuracy past {:.1g}", now / size));
    }
    before = now;
  }
}

}  // namespace misca::linalg
