#include "sweep/dispatcher.hpp"

#include <algorithm>
#include <cmath>

#include "sweep/stop.hpp"

namespace misca::sweep {
namespace {

constexpr double batch_seconds = 0.25;  // estimated
constexpr std::size_t batch_bytes = 1 << 20;

}  // namespace

Dispatcher::Dispatcher(const Plan& plan, Queues queues, store::Journal& journal, int cores)
    : plan_(plan),
      queues_(std::move(queues)),
      journal_(journal),
      cores_(cores),
      graph_asked_for_(plan.graphs().size()),
      rows_(journal.row_count()) {
  for (const auto& queue : queues_) {
    rows_ += queue.size();
    for (const PlannedRow& row : queue) seconds_total_ += row.seconds;
  }
}

base::Bytes Dispatcher::handle(const Message& message) {
  const std::lock_guard lock(mutex_);
  try {
    if (const auto* request = std::get_if<RowRequest>(&message)) return hand_out(*request);
    if (const auto* finished = std::get_if<FinishedRow>(&message)) take(*finished);
  } catch (const std::exception& error) {
    fail(error.what());
    return base::pack(std::vector<Task>());
  }
  if (const auto* progress = std::get_if<RowProgress>(&message)) {
    if (std::isfinite(progress->fraction)) running_[progress->row].fraction = progress->fraction;
    if (!progress->note.empty()) latest_ = *progress;
  }
  if (const auto* failure = std::get_if<Failure>(&message)) fail(failure->reason);
  if (const auto* done = std::get_if<RankDone>(&message); done != nullptr && done->stopped) {
    stop_flag() = true;
  }
  return {};
}

base::Bytes Dispatcher::hand_out(const RowRequest& request) {
  std::vector<PlannedRow>& queue = queues_[request.tier];
  // Batches shrink toward the end, so that all workers finish together.
  const std::uint64_t count =
      std::min<std::uint64_t>(request.rows, 1 + queue.size() / (4 * cores_));
  std::vector<Task> tasks;
  double seconds = 0;
  std::size_t bytes = 0;
  while (!queue.empty() && !stop_flag() && tasks.size() < count && seconds < batch_seconds &&
         bytes < batch_bytes) {
    const PlannedRow next = queue.back();
    queue.pop_back();
    const std::uint64_t graph = plan_.graph_of(next.row);
    Task task{plan_.blank_row(next.row).cells, plan_.parameters(next.row).values(),
              plan_.graphs().parcel(graph)};
    task.return_graph =
        task.parcel.packed.empty() && !graph_asked_for_[graph] && !journal_.has_graph(graph);
    graph_asked_for_[graph] = true;
    running_[next.row].seconds = next.seconds;
    seconds += next.seconds;
    bytes += task.parcel.packed.size() + sizeof(double) * task.parcel.weights.list.size();
    tasks.push_back(std::move(task));
  }
  return base::pack(tasks);
}

void Dispatcher::take(const FinishedRow& finished) {
  if (!finished.packed_graph.empty())
    journal_.add_graph(plan_.graph_of(finished.row), finished.packed_graph);
  journal_.add_row(finished.row, finished.packed_row);
  unsaved_ = true;
  if (finished.may_have_checkpoints) checkpointed_.push_back(finished.row);
  seconds_done_ += running_[finished.row].seconds;
  running_.erase(finished.row);
  if (latest_ && latest_->row == finished.row) latest_.reset();
}

void Dispatcher::fail(const std::string& reason) {
  if (!failure_) failure_ = reason;
  stop_flag() = true;
}

std::vector<std::uint64_t> Dispatcher::save() {
  std::unique_lock lock(mutex_);
  if (!std::exchange(unsaved_, false)) return {};
  std::vector<std::uint64_t> rows = std::exchange(checkpointed_, {});
  lock.unlock();  // Rows keep coming while the disk works.
  try {
    journal_.sync();
  } catch (const std::exception& error) {
    handle(Failure{error.what()});
    rows.clear();
  }
  return rows;
}

Standing Dispatcher::standing() const {
  const std::lock_guard lock(mutex_);
  double seconds = seconds_done_;
  for (const auto& [row, running] : running_) seconds += running.seconds * running.fraction;
  return {journal_.row_count(), rows_,
          seconds_total_ > 0 ? std::min(seconds / seconds_total_, 1.0) : 0,
          latest_ ? latest_->note : ""};
}

std::optional<std::string> Dispatcher::failure() const {
  const std::lock_guard lock(mutex_);
  return failure_;
}

}  // namespace misca::sweep
