#include "sweep/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "base/text.hpp"
#include "misca/errors.hpp"
#include "sweep/assembly.hpp"
#include "sweep/console.hpp"
#include "sweep/dry_run.hpp"
#include "sweep/provenance.hpp"
#include "sweep/report.hpp"
#include "sweep/supervisor.hpp"
#include "sweep/worker.hpp"

namespace misca::sweep {
namespace {

std::optional<std::string> obstacle_to_resuming(const store::Header& now,
                                                const store::Header& before) {
  if (auto difference = store::plan_difference(now, before)) return difference;
  if (now.shard == before.shard) return {};
  return fmt::format("--shard is {}/{}, but was {}/{}", now.shard.number, now.shard.count,
                     before.shard.number, before.shard.count);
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
  for (const std::string& path : request_.files_to_write) {
    if (path != "-") require_writable(path, "--write", may_replace);
  }
}

void Sweep::open_run() {
  const Destination& destination = request_.destination;
  const std::filesystem::path& output = workspace_->output();
  const std::filesystem::path path = workspace_->folder().journal();
  const store::Header header = plan_.header();
  const auto refuse = [&](const std::string& why) {
    if (destination.overwrite) return;
    throw InputError(
        fmt::format("cannot resume {}: {}. --overwrite starts afresh", output.string(), why));
  };

  if (destination.resume && std::filesystem::exists(path)) {
    journal_.emplace(path, base::File::Mode::write);
    std::optional<std::string> obstacle = obstacle_to_resuming(header, journal_->header());
    if (!obstacle && header.schema != journal_->header().schema) {
      obstacle = fmt::format("misca {} began it, with other columns, and must finish it",
                             journal_->header().launches.at(0).version);
    }
    if (obstacle) {
      refuse(*obstacle);
      journal_.reset();
    }
  } else if (destination.resume && std::filesystem::exists(output)) {
    const auto obstacle = obstacle_to_resuming(header, store::ResultFile(output).header());
    if (!obstacle && !destination.quiet) {
      say("the run is finished, and these are its stored rows. Nothing is computed again");
    }
    if (!obstacle) return rows_.clear();
    refuse(*obstacle);
  }

  if (!journal_) {
    workspace_->clear();
    store::Journal::create(path, header);
    journal_.emplace(path, base::File::Mode::write);
  }
  if (journal_->damaged_bytes() > 0) {
    warn(fmt::format("{} of {} are damaged. The rows there are computed again",
                     base::format_bytes(journal_->damaged_bytes()), path.string()));
  }
  journal_->add_launch(describe_launch(request_.command_line, machine_.threads));
  std::erase_if(rows_, [&](const PlannedRow& row) { return journal_->has_row(row.row); });
  if (journal_->row_count() > 0 && !destination.quiet) {
    say(fmt::format("resuming with {} saved and {} to go",
                    base::counted(journal_->row_count(), "row"), rows_.size()));
  }
}

std::optional<Settings> Sweep::settings() const {
  if (request_.dry_run || rows_.empty()) return {};
  Settings settings = request_.settings;
  settings.work_folder = std::filesystem::absolute(workspace_->folder().path);
  settings.schema = plan_.schema();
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
    const Supervisor supervisor(dispatcher, *workspace_, request_.destination.quiet);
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
  if (has_graph) return plan_.command().write(plan_.parameters(0), results_in(file));
  warn_unwritten(request_.files_to_write[0], "every row is impossible");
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
  const bool prints_file = std::ranges::count(request_.files_to_write, "-") > 0;
  const int code = report(file, request_.destination, !prints_file);
  if (!request_.files_to_write.empty()) write_files(file);
  return code;
}

void follow(const Command& command, const Settings& settings) {
  Link link({});
  work(command, settings, link);
}

}  // namespace misca::sweep
