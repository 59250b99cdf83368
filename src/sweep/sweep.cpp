#include "sweep/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "base/text.hpp"
#include "misca/errors.hpp"
#include "sweep/assembly.hpp"
#include "sweep/console.hpp"
#include "sweep/dry_run.hpp"
#include "sweep/migration.hpp"
#include "sweep/provenance.hpp"
#include "sweep/report.hpp"
#include "sweep/stop.hpp"
#include "sweep/supervisor.hpp"
#include "sweep/worker.hpp"

namespace misca::sweep {
namespace {

std::optional<std::string> obstacle_to_resuming(const Plan& plan, const store::Header& before) {
  const store::Header now = plan.header();
  if (auto difference = store::plan_difference(now, with_later_options(plan.command(), before)))
    return difference;
  if (now.shard != before.shard) {
    return fmt::format("--shard is {}/{}, but was {}/{}", now.shard.number, now.shard.count,
                       before.shard.number, before.shard.count);
  }
  if (!covers(now.schema, before.schema)) return "a later misca began it, and must finish it";
  return {};
}

bool prints_file(const Request& request) {
  return std::ranges::any_of(request.files_to_write,
                             [](const auto& named) { return named.second == "-"; });
}

}  // namespace

Sweep::Sweep(const Command& command, const Request& request)
    : plan_(command, request),
      request_(request),
      machine_{hpc::Team::world().size(), request.settings.threads, request.settings.memory,
               request.ranks_per_row} {
  plan_.estimate_rows(
      [&](std::uint64_t row, const hpc::Cost& estimate) { rows_.emplace_back(row, estimate); });
  if (command.check_write)
    command.check_write(plan_.parameters(0), plan_.graphs().size(), plan_.size());
  if (request.dry_run) return;
  check_files();
  workspace_.emplace(request.destination, command.name);
  open_run();
}

void Sweep::check_files() const {
  const Destination& destination = request_.destination;
  std::error_code absent;
  const bool has_begun =
      std::filesystem::exists(destination.output, absent) ||
      std::filesystem::exists(WorkFolder::beside(destination.output).journal(), absent);
  const bool may_replace = destination.overwrite || (destination.resume && has_begun);
  require_writable_csv(destination.csv, may_replace);
  for (const auto& [option, path] : request_.files_to_write) {
    if (path != "-") require_writable(path, "--" + option, may_replace);
  }
}

/// Throws InputError if not, unless the run may start afresh.
bool Sweep::may_resume(const store::Header& before) const {
  const std::optional<std::string> obstacle = obstacle_to_resuming(plan_, before);
  if (!obstacle || request_.destination.overwrite) return !obstacle;
  throw InputError(fmt::format("cannot resume {}: {}. --overwrite starts afresh",
                               workspace_->output().string(), *obstacle));
}

/// The rows that were too large, if this launch can give them more than the last one did.
std::set<std::uint64_t> Sweep::rows_to_retry(const store::Header& before,
                                             const store::Rows& rows) const {
  const store::Launch last = before.launches.empty() ? store::Launch() : before.launches.back();
  // The memory of like nodes differs a little.
  const bool has_more = machine_.memory > 1.01 * last.memory || machine_.ranks > last.ranks;
  const auto team = static_cast<std::uint64_t>(std::min(machine_.ranks_per_row, machine_.ranks));
  std::set<std::uint64_t> numbers;
  rows([&](const store::Row& row) {
    if (row.status() == store::Status::too_large && (has_more || team > row.index("ranks")))
      numbers.insert(row.index("row"));
  });
  return numbers;
}

/// Begins the journal anew, with the earlier rows in today's columns but for those to `retry`.
void Sweep::take_over(const store::Header& before, const store::Rows& rows,
                      const std::set<std::uint64_t>& retry) {
  store::Header header = plan_.header();
  header.launches = before.launches;
  const std::filesystem::path path = workspace_->folder().journal();
  store::Journal::create(path, header, [&](const store::RowVisitor& keep) {
    rows([&](const store::Row& row) {
      if (!retry.contains(row.index("row"))) keep(migrated(plan_.command(), row, plan_.schema()));
    });
  });
  journal_.emplace(path, base::File::Mode::write);
  for (PlannedRow& row : rows_) {
    // Whatever its estimate, it gets all the ranks that it can use.
    if (retry.contains(row.row))
      row.bytes = std::max<float>(row.bytes, 0.9 * memory_for(row, machine_));
  }
  if (!retry.empty() && !request_.destination.quiet) {
    say(fmt::format("trying again what was too large: {}", base::counted(retry.size(), "row")));
  }
}

void Sweep::resume_journal() {
  journal_.emplace(workspace_->folder().journal(), base::File::Mode::write);
  const store::Header& before = journal_->header();
  if (!may_resume(before)) return journal_.reset();
  if (journal_->damaged_bytes() > 0) {
    warn(fmt::format("{} of {} are damaged. The rows there are computed again",
                     base::format_bytes(journal_->damaged_bytes()),
                     workspace_->folder().journal().string()));
  }
  const store::Rows rows = [&](const store::RowVisitor& visit) { journal_->each_row(visit); };
  const std::set<std::uint64_t> retry = rows_to_retry(before, rows);
  if (!retry.empty() || before.schema != plan_.schema()) take_over(before, rows, retry);
}

/// Returns whether the output is finished and stays as it is.
bool Sweep::resume_output() {
  const store::ResultFile file(workspace_->output());
  if (!may_resume(file.header())) return false;
  const std::set<std::uint64_t> retry = rows_to_retry(file.header(), file.cells());
  if (retry.empty()) return true;
  workspace_->clear();
  keep_states_of_output(*workspace_);
  const auto whole_rows = [&](const store::RowVisitor& visit) {
    store::TableReader table = file.rows();
    while (const std::optional<store::Row> row = table.next()) visit(*row);
  };
  take_over(file.header(), whole_rows, retry);
  return false;
}

void Sweep::open_run() {
  const Destination& destination = request_.destination;
  const std::filesystem::path path = workspace_->folder().journal();
  if (destination.resume && std::filesystem::exists(path)) {
    resume_journal();
  } else if (destination.resume && std::filesystem::exists(workspace_->output()) &&
             resume_output()) {
    if (!destination.quiet)
      say("the run is finished, and these are its stored rows. Nothing is computed again");
    return rows_.clear();
  }
  if (!journal_) {
    workspace_->clear();
    store::Journal::create(path, plan_.header());
    journal_.emplace(path, base::File::Mode::write);
  }
  store::Launch launch = describe_launch(request_.command_line, machine_.threads);
  launch.memory = machine_.memory;
  journal_->add_launch(launch);
  std::erase_if(rows_, [&](const PlannedRow& row) { return journal_->has_row(row.row); });
  if (journal_->row_count() > 0 && !destination.quiet) {
    say(fmt::format("resuming with {} saved and {} to go",
                    base::counted(journal_->row_count(), "row"), rows_.size()));
  }
}

std::optional<Settings> Sweep::settings() const {
  if (request_.dry_run || rows_.empty()) return {};
  Settings settings = request_.settings;
  settings.prints_data = request_.destination.csv == "-" || prints_file(request_);
  settings.work_folder = std::filesystem::absolute(workspace_->folder().path);
  settings.schema = plan_.schema();
  if (plan_.size() == 1) settings.start_seconds = seconds_since_start();
  settings.uses_petsc = std::ranges::any_of(rows_, &PlannedRow::uses_petsc);
  return settings;
}

/// Returns an exit code if the sweep ended before its last row.
std::optional<int> Sweep::compute() {
  const std::optional<Settings> shared = settings();
  if (!shared) return {};
  Dispatcher dispatcher(plan_, schedule(std::exchange(rows_, {}), machine_), *journal_,
                        machine_.ranks * machine_.threads);
  {
    Link link([&](const Message& message) { return dispatcher.handle(message); });
    const Supervisor supervisor(dispatcher, *workspace_, request_.destination);
    std::jthread server;
    if (machine_.ranks > 1) server = std::jthread([&] { link.serve(); });
    work(plan_.command(), *shared, link);
  }
  dispatcher.save();
  const Standing standing = dispatcher.standing();
  if (standing.rows_done == standing.rows && !dispatcher.failure()) return {};
  return explain_early_end(dispatcher, *workspace_);
}

void Sweep::write_files(const store::ResultFile& file) const {
  bool has_graph = false;
  file.cells()([&](const store::Row& row) {
    has_graph = has_graph || row.status() != store::Status::impossible;
  });
  if (has_graph) return plan_.command().write(plan_.parameters(0), results_in(file, plan_));
  for (const auto& [option, path] : request_.files_to_write)
    warn_unwritten(path, "every row is impossible");
}

int Sweep::lead() {
  if (request_.dry_run) {
    print_plan(plan_, rows_, machine_);
    return exit_ok;
  }
  if (const std::optional<int> code = compute()) return *code;
  if (journal_) assemble_output(plan_, *journal_, *workspace_);
  journal_.reset();
  const store::ResultFile file(workspace_->output());
  const int code = report(file, request_.destination, !prints_file(request_));
  if (!request_.files_to_write.empty()) write_files(file);
  return code;
}

void follow(const Command& command, const Settings& settings) {
  Link link({});
  work(command, settings, link);
}

}  // namespace misca::sweep
