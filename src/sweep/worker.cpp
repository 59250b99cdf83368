#include "sweep/worker.hpp"

#include <algorithm>
#include <optional>

#include "base/stopwatch.hpp"
#include "hpc/petsc.hpp"
#include "hpc/session.hpp"
#include "hpc/threads.hpp"
#include "sweep/row_runner.hpp"
#include "sweep/stop.hpp"
#include "sweep/tiers.hpp"

namespace misca::sweep {
namespace {

constexpr double seconds_between_requests = 0.05;
constexpr std::uint64_t largest_batch = 1024;

/// Runs the rows of one tier. Quick rows are asked for in batches, to hide the wait for an answer.
void run_tier(const RowRunner& runner, RowRequest request, const hpc::Team& team, int threads) {
  while (true) {
    base::Bytes answer = base::pack(std::vector<Task>());
    if (team.leads() && !stop_flag()) answer = runner.link.send(request);
    team.broadcast(answer);
    auto tasks = base::unpack<std::vector<Task>>(std::exchange(answer, {}));
    if (tasks.empty()) return;

    const base::Stopwatch stopwatch;
    try {
      for (Task& task : tasks) {
        if (team.any(stop_flag())) throw hpc::Interrupted();
        runner.run(std::move(task), team, threads);
      }
    } catch (const hpc::Interrupted&) {
      stop_flag() = true;
    }
    const double affordable = seconds_between_requests * tasks.size() / stopwatch.seconds();
    request.rows = std::clamp<double>(affordable, 1, std::min(4 * tasks.size(), largest_batch));
  }
}

}  // namespace

void work(const Command& command, const Settings& settings, Link& link) {
  if (settings.time_limit > 0) stop_after(settings.time_limit);
  const Tiers tiers(hpc::Team::world().size());
  std::vector<hpc::Team> teams = tiers.form_teams();
  teams.emplace_back();
  const RowRunner runner{command, settings, link};
  const auto reporting_failure = [&](const auto& action) {
    try {
      action();
    } catch (const std::exception& error) {
      link.send(Failure{error.what()});
      stop_flag() = true;
    }
  };

  std::optional<hpc::PetscSession> petsc;
  reporting_failure([&] {
    if (settings.uses_petsc) petsc.emplace(settings.petsc_options, settings.prints_data);
    hpc::use_threads(settings.threads);
    for (int tier = 0; tier <= tiers.single_rank(); ++tier) {
      run_tier(runner, {tier, 0, 1}, teams[tier], settings.threads);
    }
  });
  hpc::use_threads(1);
  hpc::on_threads(settings.threads, [&](int thread) {
    reporting_failure([&] { run_tier(runner, {tiers.single_thread(), thread, 1}, {}, 1); });
  });
  link.send(RankDone{stop_flag()});
  hpc::Team::world().wait_for_all();
}

}  // namespace misca::sweep
