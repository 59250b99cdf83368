#include "hpc/threads.hpp"

#include <algorithm>
#include <chrono>
#include <exception>
#include <thread>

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

void wait_until(const std::function<bool()>& ready) {
  using std::chrono::microseconds;
  // MPI may notice a message only at the second look.
  const auto look_twice = [&] { return ready() ? true : ready(); };
  for (microseconds nap(20); !look_twice(); nap = std::min(2 * nap, microseconds(1000))) {
    std::this_thread::sleep_for(nap);
  }
}

}  // namespace misca::hpc
