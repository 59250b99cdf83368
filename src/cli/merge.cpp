#include "sweep/merge.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/file_commands.hpp"
#include "commands/common_options.hpp"
#include "commands/registry.hpp"
#include "store/result_file.hpp"
#include "sweep/provenance.hpp"
#include "sweep/report.hpp"
#include "sweep/workspace.hpp"

namespace misca::cli {
namespace {

std::vector<std::filesystem::path> finished_parts(const Arguments& arguments) {
  if (arguments.operands().empty()) throw InputError("misca merge needs the files of the shards");
  std::vector<std::filesystem::path> parts(arguments.operands().begin(),
                                           arguments.operands().end());
  for (const std::filesystem::path& part : parts) {
    if (std::filesystem::exists(sweep::WorkFolder::beside(part).journal()) ||
        std::filesystem::exists(sweep::WorkFolder{part}.journal())) {
      throw InputError(fmt::format("{} is unfinished. Finish it with --resume", part.string()));
    }
    for (const char* written : {"output", "csv"}) {
      if (std::error_code absent;
          std::filesystem::equivalent(part, arguments.text(written), absent)) {
        throw InputError(fmt::format("--{} names the shard {}", written, part.string()));
      }
    }
  }
  return parts;
}

int run_merge(const Arguments& arguments, const std::string& command_line) {
  const sweep::Destination destination{.output = arguments.text("output"),
                                       .csv = arguments.text("csv"),
                                       .overwrite = arguments.flag("overwrite"),
                                       .quiet = arguments.flag("quiet")};
  const std::vector<std::filesystem::path> parts = finished_parts(arguments);
  if (!destination.csv.empty() && destination.output == destination.csv)
    throw InputError("--csv and --output name the same file");
  sweep::require_writable_csv(destination.csv, destination.overwrite);
  const sweep::Workspace workspace(destination, "merge");
  sweep::merge_shards(commands::all(), parts, sweep::describe_launch(command_line, 1),
                      workspace.folder().draft());
  workspace.publish_draft();
  return sweep::report(store::ResultFile(workspace.output()), destination);
}

}  // namespace

FileCommand merge_command() {
  std::vector<sweep::Option> options = commands::output_options();
  std::erase_if(options, [](const sweep::Option& option) { return option.name == "resume"; });
  return {{.name = "merge",
           .summary = "Join the shards of a sweep into one file",
           .description =
               "The result equals that of the same sweep without --shard. Shards that are missing, "
               "repeated, unfinished or of another sweep are named, and nothing is written.",
           .examples = {"misca merge part-*.h5 --output sweep.h5"},
           .options = options},
          "FILE...",
          run_merge};
}

}  // namespace misca::cli
