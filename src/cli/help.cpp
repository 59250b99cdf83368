#include "cli/help.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "commands/common_options.hpp"
#include "commands/registry.hpp"

namespace misca::cli {
namespace {

constexpr std::size_t help_width = 100;
constexpr std::size_t help_margin = 26;

/// `text` in lines that start at column `margin`, with `term` in the margin of the first.
std::string wrapped(std::string_view term, std::string_view text,
                    std::size_t margin = help_margin) {
  std::string result;
  std::string line(term);
  const auto break_line = [&] { result += std::exchange(line, "") + '\n'; };
  if (margin > 0 && line.size() + 2 > margin) break_line();
  for (const std::string_view word : base::split(text, ' ')) {
    if (line.size() > margin && line.size() + 1 + word.size() > help_width) break_line();
    line.append(line.size() > margin ? 1 : margin - line.size(), ' ').append(word);
  }
  return result + line + '\n';
}

std::string_view placeholder(const sweep::Option& option) {
  // In the order of sweep::Type.
  constexpr std::array placeholders{" X", " N", " WORD", "", " TEXT", " FILE", " FILE"};
  return placeholders[static_cast<std::size_t>(option.type)];
}

std::string options_section(std::string_view title, const std::vector<sweep::Option>& options) {
  if (options.empty()) return "";
  std::string section = fmt::format("\n{}:\n", title);
  for (const sweep::Option& option : options) {
    std::string text = option.help;
    if (!option.unit.empty()) text += fmt::format(" In {}.", option.unit);
    if (!option.words.empty()) {
      text += fmt::format(" {} {}.", option.type == sweep::Type::choice ? "One of" : "Also takes",
                          fmt::join(option.words, ", "));
    }
    if (!option.fallback.empty()) text += fmt::format(" Default: {}.", option.fallback);
    section += wrapped(fmt::format("  --{}{}", option.name, placeholder(option)), text);
  }
  return section;
}

template <class Declaration>
std::string results_section(std::string_view title, const std::vector<Declaration>& list) {
  if (list.empty()) return "";
  std::string section = fmt::format("\n{}:\n", title);
  for (const Declaration& item : list) {
    section += wrapped("  " + item.name,
                       item.description + (item.unit.empty() ? "" : " In " + item.unit + '.'));
  }
  return section;
}

std::string help_opening(const sweep::Command& command, std::string_view operands) {
  return fmt::format("Usage: misca {} {}\n\n{}\nExamples:\n  {}\n", command.name, operands,
                     wrapped("", command.description, 0), fmt::join(command.examples, "\n  ")) +
         options_section("Options", command.options);
}

}  // namespace

std::string program_help() {
  std::string list;
  const auto add = [&](const sweep::Command& command) {
    list += wrapped("  " + command.name, command.summary, 13);
  };
  for (const sweep::Command& command : commands::all()) add(command);
  for (const FileCommand& command : file_commands()) add(command.about);
  return fmt::format(R"(Maximum Independent Set with probabilistic and quantum cellular automata.

Usage: [mpirun -n RANKS] misca COMMAND [options]

Commands:
{}
Examples:
  misca pca --graph house --p 0.5:0.9:0.1 --runs 1e6
  misca qca --graph chain:9 --theta 0.1,0.2
  mpirun -n 4 misca pca --n 10:26:4 --k 3 --instances 100 --output sweep.h5

misca COMMAND --help lists a command's options and columns; misca --version prints the version,
and misca --describe all options as JSON.

Exit codes:
  0   Finished. A row may still be censored, unproven or impossible, with a warning.
  1   A failure of input or output, or a solver that did not converge.
  2   Bad options or a bad input file. Nothing was computed or written.
  3   A row was too large. The other rows are saved.
  75  Stopped by a signal or by --time-limit. --resume goes on.
)",
                     list);
}

std::string command_help(const sweep::Command& command) {
  sweep::Command own = command;
  std::erase_if(own.options, [](const sweep::Option& option) { return option.shared; });
  std::vector<sweep::Option> of_graphs = commands::graph_options();
  std::ranges::copy_if(command.options, std::back_inserter(of_graphs), &sweep::Option::shared);
  return help_opening(own, "[options]") +
         "\nA number may be a list, 0.8,0.9, or an inclusive range, 0.5:0.95:0.05. Each graph gets "
         "a row for\n"
         "each combination of values.\n" +
         options_section("Graphs", of_graphs) +
         options_section("Output", commands::output_options()) +
         options_section("Running", commands::running_options()) +
         results_section(
             "Columns, besides graph, n, edges, mis_size, mis_weight, status and the options",
             command.columns) +
         results_section("Series in the HDF5 file", command.series);
}

std::string command_help(const FileCommand& command) {
  return help_opening(command.about, command.operands + " [options]");
}

}  // namespace misca::cli
