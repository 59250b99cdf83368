#include "sweep/supervisor.hpp"

#include <fmt/core.h>

#include <chrono>
#include <fstream>

#include "hpc/session.hpp"
#include "sweep/console.hpp"
#include "sweep/stop.hpp"

namespace misca::sweep {
namespace {

constexpr double seconds_between_saves = 1;

// How long running rows get to write their checkpoints. After a failure on one rank, the rest of
// its team may be waiting for it for ever.
constexpr double grace_after_stop = 30;
constexpr double grace_after_failure = 3;

}  // namespace

int explain_early_end(const Dispatcher& dispatcher, const Workspace& workspace) {
  const std::optional<std::string> failure = dispatcher.failure();
  if (failure) complain(*failure);
  const Standing standing = dispatcher.standing();
  say(fmt::format(
      "stopped with {} of {} rows saved. To go on, repeat the command with --output {} --resume",
      standing.rows_done, standing.rows, workspace.output().string()));
  return failure ? exit_failure : exit_stopped;
}

Supervisor::Supervisor(Dispatcher& dispatcher, const Workspace& workspace,
                       const Destination& destination)
    : dispatcher_(dispatcher),
      workspace_(workspace),
      destination_(destination),
      thread_([this] { watch(); }) {}

Supervisor::~Supervisor() {
  {
    const std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Supervisor::watch() {
  ProgressDisplay display(destination_.progress_seconds);
  base::Stopwatch since_save;
  base::Stopwatch since_stop;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(100), [&] { return dismissed_; })) {
    if (!stop_flag()) since_stop.restart();
    if (stop_flag() || since_save.seconds() > seconds_between_saves) {
      workspace_.folder().remove_checkpoints(dispatcher_.save());
      since_save.restart();
    }
    if (since_stop.seconds() > (dispatcher_.failure() ? grace_after_failure : grace_after_stop)) {
      display.erase();
      const int code = explain_early_end(dispatcher_, workspace_);
      if (code == exit_stopped) std::ofstream(workspace_.folder().stop_marker()).close();
      hpc::abort_job(code);
    }
    if (!destination_.quiet) display.show(dispatcher_.standing());
  }
  display.erase();
}

}  // namespace misca::sweep
