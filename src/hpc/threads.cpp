#include "hpc/threads.hpp"

#include <exception>

namespace misca::hpc {

void on_threads(int threads, const std::function<void(int)>& work) {
  if (threads == 1) return work(0);
  std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(static, 1)
  for (int thread = 0; thread < threads; ++thread) {
    try {
      work(thread);
    } catch (...) {
#pragma omp critical(misca_first_failure)
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace misca::hpc
