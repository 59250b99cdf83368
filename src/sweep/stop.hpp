#pragma once

#include <atomic>

// The request to stop, which is one flag for the whole process.
namespace misca::sweep {

/// SIGUSR1, SIGTERM and SIGINT raise the flag from now on. A second SIGINT ends the process, which
/// is as safe as any kill.
void catch_stop_signals();

double seconds_since_start();

/// Raises the flag once seconds_since_start() reaches `seconds`.
void stop_after(double seconds);

std::atomic<bool>& stop_flag();

}  // namespace misca::sweep
