#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "sweep/dispatcher.hpp"
#include "sweep/request.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {

/// Says why a sweep ended early and how to go on, and returns its exit code.
int explain_early_end(const Dispatcher& dispatcher, const Workspace& workspace);

/// A thread on the first rank that, while it exists, makes finished rows durable every second,
/// shows progress, and ends the job if a stop or a failure would otherwise hang it.
class Supervisor {
 public:
  Supervisor(Dispatcher& dispatcher, const Workspace& workspace, const Destination& destination);
  ~Supervisor();
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;

 private:
  void watch();

  Dispatcher& dispatcher_;
  const Workspace& workspace_;
  const Destination& destination_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool dismissed_ = false;
  std::thread thread_;
};

}  // namespace misca::sweep
