#include "hpc/petsc.hpp"

#include <fmt/core.h>
#include <slepcsys.h>

#include <array>
#include <cstdio>
#include <stdexcept>
#include <string_view>

#include "base/text.hpp"
#include "hpc/session.hpp"

namespace misca::hpc {
namespace {

void start_petsc(const std::string& options) {
  // Signals stay ours, and no .petscrc changes results behind the stored configuration's back.
  // PETSc heeds the latter only on a command line, to which it keeps a pointer.
  static std::array<const char*, 4> words{"misca", "-no_signal_handler", "-skip_petscrc", nullptr};
  int count = words.size() - 1;
  auto** arguments = const_cast<char**>(words.data());
  // Later versions would list unused options on standard output, among the results.
  MISCA_PETSC(PetscOptionsSetValue(nullptr, "-options_left", "no"));
  MISCA_PETSC(PetscOptionsInsertString(nullptr, options.c_str()));
  MISCA_PETSC(SlepcInitialize(&count, &arguments, nullptr, nullptr));
  MISCA_PETSC(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

/// `Code` and `Text` differ between PETSc's versions.
template <class Code, class Text>
std::string petsc_reason(PetscErrorCode (*look_up)(Code, const char**, Text*),
                         PetscErrorCode code) {
  const char* kind = nullptr;
  Text detail = nullptr;
  look_up(code, &kind, &detail);
  return fmt::format("{}. {}", kind != nullptr ? kind : "unknown error",
                     base::trim(detail != nullptr ? detail : ""));
}

}  // namespace

PetscSession::PetscSession(const std::string& options, bool carries_data) {
  start_petsc(options);
  if (carries_data) PETSC_STDOUT = stderr;
}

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
  const std::string_view text = call;
  throw std::runtime_error(fmt::format("{} failed: {}", text.substr(0, text.find('(')),
                                       petsc_reason(PetscErrorMessage, code)));
}

}  // namespace misca::hpc
