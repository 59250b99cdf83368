#pragma once

namespace misca::hpc {

/// What a computation is likely to need. It orders rows and sizes their teams.
struct Cost {
  double seconds = 0;  ///< On one core. Right within a factor of ten is enough.
  double bytes = 0;    ///< On one rank alone.
  double ranks = 1;    ///< The most ranks that can share the work and the memory.
  /// PETSc is not thread-safe, so a rank then runs one such row at a time.
  bool uses_petsc = false;
};

}  // namespace misca::hpc
