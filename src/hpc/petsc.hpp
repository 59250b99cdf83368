#pragma once

#include <petscsys.h>

#include <string>
#include <utility>

namespace misca::hpc {

/// Keeps PETSc and SLEPc running. Collective over all ranks, inside an MpiSession.
class PetscSession {
 public:
  /// `options` are PETSc's own, as on its command line: "-eps_ncv 60 -eps_monitor". Its monitors
  /// and warnings go to standard output, unless that `carries_data`.
  explicit PetscSession(const std::string& options, bool carries_data = false);
  ~PetscSession();
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;
};

/// Inside another program: starts those of MPI and PETSc that it has not, for this process alone.
void start_petsc_as_guest();

/// Throws std::runtime_error, naming `call` and PETSc's reason, unless `code` is 0.
void check_petsc(PetscErrorCode code, const char* call);

/// The owner of a PETSc or SLEPc object:
///
///     Owned<Mat, MatDestroy> drive;
///     MISCA_PETSC(MatCreate(comm, drive.out()));
template <class Handle, PetscErrorCode (*destroy)(Handle*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Owned() { destroy(&handle_); }

  operator Handle() const { return handle_; }

  /// Where a creating call puts the object.
  Handle* out() {
    destroy(&handle_);
    return &handle_;
  }

 private:
  Handle handle_ = nullptr;
};

}  // namespace misca::hpc

#define MISCA_PETSC(call) ::misca::hpc::check_petsc((call), #call)
