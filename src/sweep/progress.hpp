#pragma once

#include <cstdint>
#include <string>

#include "base/stopwatch.hpp"

namespace misca::sweep {

struct Standing {
  std::uint64_t rows_done = 0;  ///< By this launch and earlier ones.
  std::uint64_t rows = 0;
  double fraction = 0;  ///< Of this launch's estimated work.
  std::string note;     ///< From a row that is running.
};

/// Progress on standard error: a bar on a terminal, and in a log plain lines at growing intervals.
class ProgressDisplay {
 public:
  /// An interval above 0 asks for plain lines, so many seconds apart.
  explicit ProgressDisplay(double interval);

  /// May be called often.
  void show(const Standing& standing);
  void erase();

 private:
  std::string describe(const Standing& standing) const;

  double interval_;
  bool terminal_;
  bool drawn_ = false;
  base::Stopwatch elapsed_;
  double next_time_;
};

}  // namespace misca::sweep
