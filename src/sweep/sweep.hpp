#pragma once

#include <optional>
#include <set>
#include <vector>

#include "store/journal.hpp"
#include "store/result_file.hpp"
#include "sweep/plan.hpp"
#include "sweep/schedule.hpp"
#include "sweep/workspace.hpp"

// A sweep from plan to file. The first rank leads and the others follow.
namespace misca::sweep {

class Sweep {
 public:
  /// Checks all that can be checked, and opens or resumes the run. Not collective. Both arguments
  /// must outlive it. Throws InputError before anything is computed or changed.
  Sweep(const Command& command, const Request& request);

  /// What the other ranks pass to follow(), or nothing if no row is left for them.
  std::optional<Settings> settings() const;

  /// Computes the rows, along with follow() on the other ranks, and reports. Returns the exit code.
  int lead();

 private:
  void check_files() const;
  bool may_resume(const store::Header& before) const;
  std::set<std::uint64_t> rows_to_retry(const store::Header& before, const store::Rows& rows) const;
  void take_over(const store::Header& before, const store::Rows& rows,
                 const std::set<std::uint64_t>& retry);
  void resume_journal();
  bool resume_output();
  void open_run();
  void write_files(const store::ResultFile& file) const;
  std::optional<int> compute();

  const Plan plan_;
  const Request& request_;
  const Machine machine_;
  std::vector<PlannedRow> rows_;  ///< Those still to be computed.
  std::optional<Workspace> workspace_;
  std::optional<store::Journal> journal_;  ///< None if the output is finished already.
};

void follow(const Command& command, const Settings& settings);

}  // namespace misca::sweep
