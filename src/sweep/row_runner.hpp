#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "sweep/command.hpp"
#include "sweep/link.hpp"
#include "sweep/request.hpp"
#include "sweep/task.hpp"

namespace misca::sweep {

/// Computes rows and reports them to the dispatcher. One serves all the threads of a rank.
class RowRunner {
 public:
  RowRunner(const Command& command, const Settings& settings, Link& link)
      : command_(command), settings_(settings), link_(link) {}

  /// Collective over the team. Throws hpc::Interrupted if asked to stop, and on a failure an error
  /// that names the row.
  void run(Task task, const hpc::Team& team, int threads);

 private:
  void compute(const graph::Instance& instance, const Task& task, const hpc::Context& context,
               store::Row& row);
  std::uint64_t usual_effort() const;
  std::optional<Vertex> find_mis_size(const Graph& graph, std::uint64_t graph_index,
                                      std::uint64_t effort, const hpc::Context& context);

  const Command& command_;
  const Settings& settings_;
  Link& link_;

  std::mutex mutex_;
  std::unordered_map<std::uint64_t, std::optional<Vertex>> slow_searches_;  ///< By graph.
};

}  // namespace misca::sweep
