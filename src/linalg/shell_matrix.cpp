#include "linalg/shell_matrix.hpp"

#include <utility>

namespace misca::linalg {

ShellMatrix::ShellMatrix(const hpc::Team& team, std::size_t local_size, LinearMap map)
    : team_(team), local_size_(local_size), map_(std::move(map)) {
  const auto size = static_cast<PetscInt>(local_size);
  MISCA_PETSC(MatCreateShell(team.comm(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, this,
                             matrix_.out()));
  MISCA_PETSC(MatShellSetOperation(matrix_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
}

void ShellMatrix::set_norm(double norm) {
  norm_ = norm;
  PetscErrorCode (*const give)(Mat, NormType, double*) = [](Mat matrix, NormType, double* value) {
    ShellMatrix* self = nullptr;
    PetscCall(MatShellGetContext(matrix, &self));
    *value = self->norm_;
    return PetscErrorCode{};
  };
  MISCA_PETSC(MatShellSetOperation(matrix_, MATOP_NORM, reinterpret_cast<void (*)()>(give)));
}

Vector ShellMatrix::view(std::span<double> values) const {
  Vector vector;
  const auto size = static_cast<PetscInt>(local_size_);
  if (team_.size() == 1) {
    MISCA_PETSC(VecCreateSeqWithArray(team_.comm(), 1, size, values.data(), vector.out()));
  } else {
    MISCA_PETSC(
        VecCreateMPIWithArray(team_.comm(), 1, size, PETSC_DETERMINE, values.data(), vector.out()));
  }
  return vector;
}

PetscErrorCode ShellMatrix::guard(const std::function<void()>& work) const {
  try {
    work();
  } catch (...) {
    failure_ = std::current_exception();
  }
  return failure_ ? PETSC_ERR_USER : PetscErrorCode{};
}

void ShellMatrix::check(PetscErrorCode code, const char* call) const {
  if (failure_) std::rethrow_exception(failure_);
  hpc::check_petsc(code, call);
}

PetscErrorCode ShellMatrix::multiply(Mat matrix, Vec x, Vec y) {
  ShellMatrix* self = nullptr;
  const double* in = nullptr;
  double* out = nullptr;
  PetscCall(MatShellGetContext(matrix, &self));
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArrayWrite(y, &out));
  const PetscErrorCode code = self->guard([&] {
    self->map_({in, self->local_size_}, {out, self->local_size_});
  });
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  return code;
}

}  // namespace misca::linalg
