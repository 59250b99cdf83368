#pragma once

#include <functional>

namespace misca::hpc {

/// Runs work(0) … work(threads − 1) side by side and rethrows the first exception, which must not
/// leave an OpenMP region.
void on_threads(int threads, const std::function<void(int)>& work);

/// Asks `ready` until it says yes, with naps between that grow to a millisecond.
void wait_until(const std::function<bool()>& ready);

}  // namespace misca::hpc
