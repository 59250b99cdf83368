#pragma once

#include "sweep/command.hpp"
#include "sweep/link.hpp"
#include "sweep/request.hpp"
#include "sweep/task.hpp"

namespace misca::sweep {

/// Computes rows and reports them to the dispatcher. One serves all the threads of a rank.
struct RowRunner {
  const Command& command;
  const Settings& settings;
  Link& link;

  /// Collective over the team. Throws hpc::Interrupted if asked to stop, and on a failure an error
  /// that names the row.
  void run(Task task, const hpc::Team& team, int threads) const;
};

}  // namespace misca::sweep
