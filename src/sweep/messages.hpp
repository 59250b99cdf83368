#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <variant>

#include "base/bytes.hpp"

// What workers tell the dispatcher.
namespace misca::sweep {

/// The only message with an answer: a packed vector of tasks, empty when the tier has no more.
struct RowRequest {
  int tier;
  int thread;
  std::uint64_t rows;
};

struct RowProgress {
  std::uint64_t row = 0;
  double fraction = 0;
  std::string note;

  auto fields() { return std::tie(row, fraction, note); }
};

struct FinishedRow {
  std::uint64_t row = 0;
  bool may_have_checkpoints = false;
  base::Bytes packed_row;
  base::Bytes packed_graph;  ///< Empty unless the task asked for it.

  auto fields() { return std::tie(row, may_have_checkpoints, packed_row, packed_graph); }
};

struct Failure {
  std::string reason;

  auto fields() { return std::tie(reason); }
};

/// A rank's last message.
struct RankDone {
  bool stopped;
};

using Message = std::variant<RowRequest, RowProgress, FinishedRow, Failure, RankDone>;

}  // namespace misca::sweep
