#include "sweep/stop.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "base/stopwatch.hpp"
#include "sweep/console.hpp"

namespace misca::sweep {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<bool> interrupted_before = false;
const base::Stopwatch since_process_start;

void on_stop_signal(int signal) {
  if (signal == SIGINT && interrupted_before.exchange(true)) _exit(exit_stopped);
  stop_requested = true;
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT, SIGALRM}) sigaction(signal, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);  // A file past its size limit is then an error with a message.
}

double seconds_since_start() { return since_process_start.seconds(); }

void stop_after(double seconds) {
  const double left = std::clamp(seconds - seconds_since_start(), 1e-5, 1e9);
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(left);
  timer.it_value.tv_usec = static_cast<suseconds_t>(1e6 * std::fmod(left, 1));
  setitimer(ITIMER_REAL, &timer, nullptr);
}

std::atomic<bool>& stop_flag() { return stop_requested; }

}  // namespace misca::sweep
