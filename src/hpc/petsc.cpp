#include "hpc/petsc.hpp"

#include <fmt/core.h>
#include <slepcsys.h>

#include <stdexcept>
#include <string_view>

#include "base/text.hpp"

namespace misca::hpc {

PetscSession::PetscSession(const std::string& options) {
  // Signals stay ours, and no .petscrc changes results behind the stored configuration's back.
  MISCA_PETSC(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  MISCA_PETSC(PetscOptionsSetValue(nullptr, "-skip_petscrc", nullptr));
  MISCA_PETSC(PetscOptionsInsertString(nullptr, options.c_str()));
  MISCA_PETSC(SlepcInitializeNoArguments());
  MISCA_PETSC(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

PetscSession::~PetscSession() { SlepcFinalize(); }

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
