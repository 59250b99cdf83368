#pragma once

#include <omp.h>

#include <string>

#include "hpc/context.hpp"
#include "hpc/memory.hpp"
#include "misca/errors.hpp"

// What the public functions have in common.
namespace misca::library {

/// This process alone, with all its threads and memory.
inline hpc::Context whole_process() {
  return {.threads = omp_get_max_threads(), .memory = static_cast<double>(hpc::usable_memory())};
}

inline void require(bool condition, const std::string& message) {
  if (!condition) throw InputError(message);
}

}  // namespace misca::library
