#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "store/journal.hpp"
#include "sweep/messages.hpp"
#include "sweep/plan.hpp"
#include "sweep/progress.hpp"
#include "sweep/schedule.hpp"

namespace misca::sweep {

/// Hands out rows and takes the finished ones into the journal, on the first rank. Thread-safe.
class Dispatcher {
 public:
  Dispatcher(const Plan& plan, Queues queues, store::Journal& journal, int cores);

  /// Never throws: what goes wrong becomes the failure, and stops the sweep.
  base::Bytes handle(const Message& message);

  /// Makes the finished rows durable, and returns those that may have left checkpoints.
  std::vector<std::uint64_t> save();

  Standing standing() const;
  std::optional<std::string> failure() const;

 private:
  struct Running {
    double seconds = 0;  ///< Estimated.
    double fraction = 0;
  };

  base::Bytes hand_out(const RowRequest& request);
  void take(const FinishedRow& finished);
  void fail(const std::string& reason);

  const Plan& plan_;
  Queues queues_;
  store::Journal& journal_;
  int cores_;

  mutable std::mutex mutex_;
  std::vector<bool> graph_asked_for_;
  std::map<std::uint64_t, Running> running_;
  std::optional<RowProgress> latest_;
  std::vector<std::uint64_t> checkpointed_;
  bool unsaved_ = false;
  std::uint64_t rows_;
  double seconds_total_ = 0;
  double seconds_done_ = 0;
  std::optional<std::string> failure_;
};

}  // namespace misca::sweep
