#include "sweep/row_runner.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cmath>

#include "base/stopwatch.hpp"
#include "graph/operations.hpp"
#include "misca/errors.hpp"
#include "problem/mis.hpp"
#include "store/graph_row.hpp"
#include "sweep/stop.hpp"
#include "sweep/workspace.hpp"

namespace misca::sweep {
namespace {

constexpr double seconds_between_reports = 0.25;

/// For a row that was refused, and to check --mis-size. Neither should wait for a long search.
constexpr std::uint64_t short_effort = 2000;

}  // namespace

std::uint64_t RowRunner::usual_effort() const {
  return settings_.mis_size >= 0 ? std::min(settings_.mis_effort, short_effort)
                                 : settings_.mis_effort;
}

std::optional<Vertex> RowRunner::find_mis_size(const Graph& graph, std::uint64_t graph_index,
                                               std::uint64_t effort, const hpc::Context& context) {
  if (effort == 0) return {};
  const bool usual = effort == usual_effort();
  if (const std::lock_guard lock(mutex_); usual && slow_searches_.contains(graph_index)) {
    return slow_searches_[graph_index];
  }
  const base::Stopwatch stopwatch;
  hpc::Context searching = context.alone();
  searching.on_progress = [&](double, std::string_view) {
    context.progress(NAN, "exact MIS search");
  };
  // One rank must not leave a row alone: the rest of its team would wait for it.
  if (context.team.size() > 1) searching.stop_flag = nullptr;
  const problem::MisSearch search = problem::search_mis(graph, effort, searching);
  const auto size = search.proven ? std::optional<Vertex>(search.best_set.size()) : std::nullopt;
  if (usual && stopwatch.seconds() > 2e-3) {
    const std::lock_guard lock(mutex_);
    slow_searches_[graph_index] = size;
  }
  return size;
}

void RowRunner::compute(const graph::Instance& instance, const Task& task,
                        const hpc::Context& context, store::Row& row) {
  std::optional<std::optional<Vertex>> searched;
  std::uint64_t effort = usual_effort();
  const auto mis_size = [&] {
    if (!searched)
      searched = find_mis_size(instance.graph, row.index("graph_index"), effort, context);
    if (!*searched && settings_.mis_size >= 0) searched = settings_.mis_size;
    return *searched;
  };
  const Parameters parameters(command_.options, task.parameters);
  const problem::Problem problem(instance.graph, instance.weights);
  const Job job{instance,
                problem,
                parameters,
                context,
                base::hash_of(row.index("seed"), graph::fingerprint(instance.graph)),
                mis_size,
                WorkFolder{settings_.work_folder}.state_file(row.index("row"))};
  row.set("n", instance.graph.size());
  row.set("edges", instance.graph.edge_count());
  try {
    command_.run(job, row);
  } catch (const TooLarge& refusal) {
    row.flag(store::Status::too_large, refusal.what());
    effort = std::min(effort, short_effort);
  } catch (const Unconverged& failure) {
    row.flag(store::Status::unconverged, failure.what());
  }

  if (!context.team.leads()) return;
  if (std::filesystem::exists(job.state_file)) {
    base::File(job.state_file, base::File::Mode::read).sync();  // Before its row counts as saved.
  }
  if (!row.number("mis_size")) row.set("mis_size", mis_size());
  const std::optional<double> size = row.number("mis_size");
  if (size && settings_.mis_size >= 0 && *size != settings_.mis_size) {
    row.note(fmt::format("--mis-size {} is wrong and was not used: a maximum set has {} vertices",
                         settings_.mis_size, *size));
  }
  if (!size && row.status() != store::Status::too_large) {
    row.flag(store::Status::unproven,
             fmt::format("the size of a maximum independent set is not proven within --mis-effort "
                         "{}. Raise that, or give --mis-size",
                         effort));
  }
}

void RowRunner::run(Task task, const hpc::Team& team, int threads) {
  const base::Stopwatch stopwatch;
  store::Row row(settings_.schema);
  row.cells = std::move(task.cells);
  Finish finish{row.index("row")};

  std::atomic<double> last_report = 0;
  const auto report = [&](double fraction, std::string_view note) {
    const double now = stopwatch.seconds();
    if (!team.leads() || now < last_report + seconds_between_reports) return;
    last_report = now;
    link_.send(Advance{finish.row, fraction, std::string(note)});
  };
  const hpc::Context context{
      team,         threads, settings_.memory,
      &stop_flag(), report,  WorkFolder{settings_.work_folder}.checkpoint_prefix(finish.row)};
  try {
    const graph::Instance instance = std::exchange(task.parcel, {}).open();
    if (row.status() == store::Status::ok) compute(instance, task, context, row);
    if (!team.leads()) return;
    if (task.return_graph) finish.packed_graph = base::pack(store::to_graph_row(instance, 0));
  } catch (const hpc::Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    const bool exhausted = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    throw std::runtime_error(fmt::format("row {} ({}): {}", finish.row, row.text("graph"),
                                         exhausted ? "out of memory" : error.what()));
  }
  row.set("seconds", stopwatch.seconds());
  row.set("ranks", team.size());
  row.set("threads", threads);
  finish.packed_row = base::pack(row);
  finish.may_have_checkpoints = stopwatch.seconds() > 1;
  link_.send(std::move(finish));
}

}  // namespace misca::sweep
