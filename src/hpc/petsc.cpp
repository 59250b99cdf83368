#include "hpc/petsc.hpp"

#include <fmt/core.h>
#include <slepcsys.h>

#include <stdexcept>
#include <string_view>

#include "base/text.hpp"
#include "hpc/session.hpp"

namespace misca::hpc {
namespace {

void start_petsc(const std::string& options) {
  // Signals stay ours, and no .petscrc changes results behind the stored configuration's back.
  MISCA_PETSC(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  MISCA_PETSC(PetscOptionsSetValue(nullptr, "-skip_petscrc", nullptr));
  MISCA_PETSC(PetscOptionsInsertString(nullptr, options.c_str()));
  MISCA_PETSC(SlepcInitializeNoArguments());
  MISCA_PETSC(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

}  // namespace

PetscSession::PetscSession(const std::string& options) { start_petsc(options); }

PetscSession::~PetscSession() { SlepcFinalize(); }

void start_petsc_as_guest() {
  int started = 0;
  int finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  if (finished != 0) throw std::runtime_error("PETSc cannot be used after MPI_Finalize");
  if (started == 0) static const MpiSession until_exit;
  if (PetscInitializeCalled == PETSC_TRUE) return;
  // It is never finalised, since the host may end MPI at any time. It holds nothing but memory.
  PETSC_COMM_WORLD = MPI_COMM_SELF;
  start_petsc("");
}

void check_petsc(PetscErrorCode code, const char* call) {
  if (code == 0) return;
  const char* kind = nullptr;
  char* detail = nullptr;
  PetscErrorMessage(code, &kind, &detail);
  const std::string_view text = call;
  throw std::runtime_error(fmt::format("{} failed: {}. {}", text.substr(0, text.find('(')),
                                       kind != nullptr ? kind : "unknown error",
                                       base::trim(detail != nullptr ? detail : "")));
}

}  // namespace misca::hpc
