#include <fmt/core.h>

#include <filesystem>

#include "base/text.hpp"
#include "cli/file_commands.hpp"
#include "commands/common_options.hpp"
#include "store/journal.hpp"
#include "store/result_file.hpp"
#include "sweep/console.hpp"
#include "sweep/report.hpp"
#include "sweep/workspace.hpp"

namespace misca::cli {
namespace {

void print_about(const store::Header& header) {
  for (const store::Launch& launch : header.launches) {
    for (const std::string& line :
         {fmt::format("{}: {}", launch.started, launch.command_line),
          fmt::format("  misca {} ({}) on {} × {}", launch.version, launch.commit,
                      base::counted(launch.ranks, "rank"), base::counted(launch.threads, "thread")),
          "  " + launch.libraries}) {
      fmt::print("# {}\n", base::printable(line));
    }
  }
  for (const std::string_view line : base::split(base::trim(header.config), '\n')) {
    fmt::print("{}\n", base::printable(line));
  }
}

void show_result(const store::Header& header, const store::Rows& rows, const Arguments& arguments) {
  if (arguments.flag("about")) return print_about(header);
  const std::string csv = arguments.text("csv");
  sweep::require_writable_csv(csv, arguments.flag("overwrite"));
  sweep::print_rows(header.schema, rows, csv, UINT64_MAX);
  sweep::warn_of_notes(rows);
}

int run_show(const Arguments& arguments, const std::string& /*command_line*/) {
  namespace fs = std::filesystem;
  if (arguments.operands().size() != 1) throw InputError("misca show takes one result file");
  const fs::path path = arguments.operands().front();
  if (std::error_code absent; fs::equivalent(path, arguments.text("csv"), absent)) {
    throw InputError("--csv names the result file itself");
  }
  const auto folder =
      fs::is_directory(path) ? sweep::WorkFolder{path} : sweep::WorkFolder::beside(path);
  const bool unfinished = fs::exists(folder.journal());
  if (unfinished && !fs::is_regular_file(path)) {
    const store::Journal journal(folder.journal(), base::File::Mode::read);
    const store::Header& header = journal.header();
    show_result(header, std::bind_front(&store::Journal::each_row, &journal), arguments);
    std::uint64_t rows = 0;
    for (std::uint64_t row = 0; row < header.plan_rows; ++row)
      rows += header.shard.holds(row) ? 1 : 0;
    sweep::warn(fmt::format("the run is unfinished: {} of {} rows", journal.row_count(), rows));
  } else {
    const store::ResultFile file(path);
    show_result(file.header(), file.cells(), arguments);
    if (unfinished)
      sweep::warn(fmt::format("a later, unfinished run is in {}", folder.path.string()));
  }
  return sweep::exit_ok;
}

}  // namespace

FileCommand show_command() {
  using sweep::Type;
  const std::vector<sweep::Option> output = commands::output_options();
  const sweep::Command about{
      .name = "show",
      .summary = "Print the rows of a finished or unfinished run",
      .description =
          "FILE is the --output of a run, which may have been stopped or may still be running.",
      .examples = {"misca show sweep.h5", "misca show sweep.h5 --csv sweep.csv",
                   "misca show sweep.h5 --about > again.ini"},
      .options = {output[store::position_of("csv", output)],
                  {"overwrite", Type::flag, "Replace an existing CSV file."},
                  {"about", Type::flag,
                   "Print how the run was made, in place of its rows, as a file for --config."}}};
  return {about, "FILE", run_show};
}

}  // namespace misca::cli
