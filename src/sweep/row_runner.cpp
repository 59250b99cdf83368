#include "sweep/row_runner.hpp"

#include <fmt/core.h>

#include <atomic>

#include "base/stopwatch.hpp"
#include "misca/errors.hpp"
#include "store/graph_row.hpp"
#include "sweep/console.hpp"
#include "sweep/stop.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {
namespace {

constexpr double seconds_between_reports = 0.25;

void compute_row(const Command& command, const Job& job, store::Row& row) {
  row.set("n", job.graph().size());
  row.set("edges", job.graph().edge_count());
  try {
    command.run(job, row);
  } catch (const TooLarge& refusal) {
    row.flag(store::Status::too_large, refusal.what());
  } catch (const Unconverged& failure) {
    row.flag(store::Status::unconverged, failure.what());
  }
  if (!job.context.team.leads()) return;
  if (std::filesystem::exists(job.state_file)) {
    base::File(job.state_file, base::File::Mode::read).sync();  // Before its row counts as saved.
  }
  command.complete(job, row);
}

}  // namespace

void RowRunner::run(Task task, const hpc::Team& team, int threads) const {
  const base::Stopwatch stopwatch;
  store::Row row(settings.schema);
  row.cells = std::move(task.cells);
  FinishedRow finished{row.index("row")};

  std::atomic<double> last_report = 0;
  const auto report = [&](double fraction, std::string_view note) {
    const double now = stopwatch.seconds();
    if (!team.leads() || now < last_report + seconds_between_reports) return;
    last_report = now;
    link.send(RowProgress{finished.row, fraction, std::string(note)});
  };
  const WorkFolder folder{settings.work_folder};
  const hpc::Context context{team,         threads, settings.memory,
                             &stop_flag(), report,  folder.checkpoint_prefix(finished.row),
                             warn};
  try {
    const graph::Instance instance = std::exchange(task.parcel, {}).open();
    const problem::Problem problem(instance.graph, instance.weights);
    const Parameters parameters(command.options, task.parameters);
    const Job job{instance,
                  problem,
                  parameters,
                  context,
                  job_seed(row.index("seed"), problem),
                  folder.state_file(finished.row),
                  settings.start_seconds + stopwatch.seconds()};
    if (row.status() == store::Status::ok) compute_row(command, job, row);
    if (!team.leads()) return;
    if (task.return_graph) finished.packed_graph = store::pack_graph(instance);
  } catch (const hpc::Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    const bool exhausted = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    throw std::runtime_error(fmt::format("row {} ({}): {}", finished.row, row.text("graph"),
                                         exhausted ? "out of memory" : error.what()));
  }
  row.set("seconds", stopwatch.seconds());
  row.set("ranks", team.size());
  row.set("threads", threads);
  finished.packed_row = base::pack(row);
  finished.may_have_checkpoints = stopwatch.seconds() > 1;
  link.send(std::move(finished));
}

}  // namespace misca::sweep
