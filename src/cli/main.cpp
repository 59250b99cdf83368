#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "base/text.hpp"
#include "cli/help.hpp"
#include "cli/request.hpp"
#include "commands/registry.hpp"
#include "hpc/blas.hpp"
#include "hpc/hdf5.hpp"
#include "hpc/launcher.hpp"
#include "sweep/console.hpp"
#include "sweep/provenance.hpp"
#include "sweep/stop.hpp"
#include "sweep/sweep.hpp"

namespace misca::cli {
namespace {

using Words = std::vector<std::string>;

/// Gives the waiting ranks their work.
using Summon = std::function<void(const sweep::Settings&)>;

int print_text(const std::string& text) {
  fmt::print("{}", text);
  return sweep::exit_ok;
}

int run_sweep(const sweep::Command& command, const Words& words, const hpc::Share& share,
              const Summon& summon) {
  const sweep::Request request = parse_request(command, words, share);
  sweep::Sweep sweep(command, request);
  if (const std::optional<sweep::Settings> settings = sweep.settings()) {
    if (!hpc::can_set_blas_threads()) {
      sweep::warn(fmt::format(
          "--threads does not reach the BLAS ({}). If it has threads, set them in its own way",
          hpc::blas_name()));
    }
    summon(*settings);
  }
  return sweep.lead();
}

bool is_help_option(const std::string& word) { return word == "--help" || word == "-h"; }

bool asks_for_help(const Words& words) {
  return !words.empty() && (words[0] == "help" || std::ranges::any_of(words, is_help_option));
}

int run_command(Words words, const hpc::Share& share, const Summon& summon) {
  if (words.empty()) throw InputError("no command is given. misca --help lists them");
  const bool help = asks_for_help(words);
  if (words[0] == "help" || is_help_option(words[0])) words.erase(words.begin());
  if (words.empty()) return print_text(program_help());
  const std::string name = words[0];
  words.erase(words.begin());
  if (name == "--version") return print_text(sweep::version_text());
  if (name == "--describe") return print_text(program_description());

  Words names;
  for (const sweep::Command& command : commands::all()) {
    if (names.emplace_back(command.name) != name) continue;
    return help ? print_text(command_help(command)) : run_sweep(command, words, share, summon);
  }
  for (const FileCommand& command : file_commands()) {
    if (names.emplace_back(command.about.name) != name) continue;
    if (help) return print_text(command_help(command));
    return command.run(Arguments(name, command.about.options, words),
                       quote_command_line(name, words));
  }
  throw InputError(fmt::format("unknown command '{}'{}. misca --help lists them", name,
                               base::did_you_mean(name, names)));
}

int exit_code_of(const std::function<int()>& action) {
  try {
    return action();
  } catch (const InputError& error) {
    sweep::complain(error.what());
    return sweep::exit_bad_input;
  } catch (const hpc::Interrupted&) {
    sweep::say("stopped before any row was begun");
    return sweep::exit_stopped;
  } catch (const std::bad_alloc&) {
    sweep::complain("out of memory");
    return sweep::exit_failure;
  } catch (const std::exception& error) {
    sweep::complain(error.what());
    return sweep::exit_failure;
  }
}

/// The first rank's word to the others, who sleep until it comes.
base::Bytes announce(base::Bytes bytes) {
  hpc::Team::world().wait_for_all();
  hpc::Team::world().broadcast(bytes);
  return bytes;
}

/// Only the first rank reads options and files and speaks, so an error is reported once and no rank
/// is left waiting. It tells the others what to do, if anything, and then how to exit.
int run_on_all_ranks(const Words& words) {
  using Order = std::variant<sweep::Settings, int>;
  // HDF5 that starts after MPI cleans up in MPI_Finalize, and crashes there if a disk was full.
  hpc::prepare_hdf5();
  if (const auto doubt = hpc::doubt_about_launcher()) sweep::say(*doubt);
  const hpc::MpiSession mpi;
  const hpc::Share share = hpc::share_of_node();
  if (hpc::Team::world().leads()) {
    const auto summon = [](const sweep::Settings& settings) {
      announce(base::pack(Order(settings)));
    };
    const int code = exit_code_of([&] {
      hpc::require_usable_ranks();
      return run_command(words, share, summon);
    });
    std::fflush(nullptr);
    announce(base::pack(Order(code)));
    return code;
  }
  while (true) {
    const auto order = base::unpack<Order>(announce({}));
    if (const int* code = std::get_if<int>(&order)) return *code;
    const auto& settings = std::get<sweep::Settings>(order);
    for (const sweep::Command& command : commands::all()) {
      if (command.name == settings.command) sweep::follow(command, settings);
    }
  }
}

int run(const Words& words) {
  // These must work where MPI may not start, as on a cluster's login node.
  const bool only_prints =
      asks_for_help(words) || words == Words{"--version"} || words == Words{"--describe"};
  if (only_prints && !hpc::has_launcher()) return run_command(words, {}, {});
  return run_on_all_ranks(words);
}

}  // namespace
}  // namespace misca::cli

int main(int argc, char** argv) {
  misca::sweep::catch_stop_signals();
  return misca::cli::exit_code_of([&] { return misca::cli::run({argv + 1, argv + argc}); });
}
