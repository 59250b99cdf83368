#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sweep/command.hpp"
#include "sweep/graph_list.hpp"
#include "sweep/request.hpp"

namespace misca::sweep {

/// The rows of a sweep: each graph with each combination of the command's options, of which the
/// last varies fastest. A row is worked out from its number, so none is held.
class Plan {
 public:
  /// Both must outlive it. Throws InputError for a bad graph source or too many rows.
  Plan(const Command& command, const Request& request);

  const Command& command() const { return command_; }
  const Request& request() const { return request_; }
  const store::Schema& schema() const { return schema_; }
  const GraphList& graphs() const { return graphs_; }

  /// In all shards together.
  std::uint64_t size() const { return graphs_.size() * points_; }
  std::uint64_t graph_of(std::uint64_t row) const { return row / points_; }
  Parameters parameters(std::uint64_t row) const;

  /// The row before it is computed. Its status is `ok` unless its graph is impossible.
  store::Row blank_row(std::uint64_t row) const;

  /// Has the command check and estimate each row of this shard, in order. Throws InputError.
  void estimate_rows(const std::function<void(std::uint64_t, const hpc::Cost&)>& visit) const;

  /// The command's advice for a row that is too large, or "" if it has none.
  std::string ways_to_fit(std::uint64_t row, double memory) const;

  /// Without launches.
  store::Header header() const;

 private:
  /// `built` must outlive it, and takes the problem if that is asked for.
  Preview preview_of(std::uint64_t graph, const GraphList::Entry& entry,
                     std::optional<problem::Problem>& built) const;

  const Command& command_;
  const Request& request_;
  store::Schema schema_;
  GraphList graphs_;
  std::uint64_t points_;
};

}  // namespace misca::sweep
