#pragma once

#include <petscmat.h>

#include <exception>
#include <functional>
#include <span>

#include "hpc/petsc.hpp"
#include "hpc/team.hpp"

namespace misca::linalg {

using Vector = hpc::Owned<Vec, VecDestroy>;

/// y ← Ax on each rank's part of two distinct vectors. Collective, also in what it throws.
using LinearMap = std::function<void(std::span<const double> x, std::span<double> y)>;

/// A linear map as a matrix-free PETSc operator.
class ShellMatrix {
 public:
  /// `local_size` elements of a vector are on this rank. Collective.
  ShellMatrix(const hpc::Team& team, std::size_t local_size, LinearMap map);
  ShellMatrix(const ShellMatrix&) = delete;
  ShellMatrix& operator=(const ShellMatrix&) = delete;

  /// Gives the matrix a rough norm, from which Expokit takes its first step.
  void set_norm(double norm);

  operator Mat() const { return matrix_; }

  /// A PETSc vector that lives in `values`.
  Vector view(std::span<double> values) const;

  /// Runs a monitor's `work` within a solver that uses this matrix.
  PetscErrorCode guard(const std::function<void()>& work) const;

  /// Checks what a solver that used this matrix returned. An exception cannot pass through PETSc,
  /// so one that the map or a monitor threw is kept until here.
  void check(PetscErrorCode code, const char* call) const;

 private:
  static PetscErrorCode multiply(Mat matrix, Vec x, Vec y);

  hpc::Team team_;
  std::size_t local_size_;
  LinearMap map_;
  double norm_ = 0;
  mutable std::exception_ptr failure_;
  hpc::Owned<Mat, MatDestroy> matrix_;
};

}  // namespace misca::linalg
