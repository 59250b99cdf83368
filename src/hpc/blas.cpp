#include "hpc/blas.hpp"

#include <dlfcn.h>

#include <cstdint>
#include <functional>

namespace misca::hpc {
namespace {

/// Null unless a library of this process has it.
template <class Function>
Function* loaded_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

std::function<void(int)> blas_thread_setter() {
  for (const char* name :
       {"flexiblas_set_num_threads", "openblas_set_num_threads", "MKL_Set_Num_Threads"}) {
    if (auto* setter = loaded_function<void(int)>(name)) return setter;
  }
  return loaded_function<void(std::int64_t)>("bli_thread_set_num_threads");
}

}  // namespace

std::string blas_name() {
  if (auto* describe = loaded_function<char*()>("openblas_get_config")) return describe();
  Dl_info library{};
  return dladdr(dlsym(RTLD_DEFAULT, "dgemm_"), &library) != 0 ? library.dli_fname : "a static BLAS";
}

bool can_set_blas_threads() { return blas_thread_setter() != nullptr; }

void set_blas_threads(int threads) {
  static const auto setter = blas_thread_setter();
  if (setter) setter(threads);
}

}  // namespace misca::hpc
