#include "cli/request.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/ini.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "cli/arguments.hpp"
#include "commands/common_options.hpp"
#include "graph/lattices.hpp"
#include "sweep/console.hpp"
#include "sweep/migration.hpp"
#include "sweep/values.hpp"

namespace misca::cli {
namespace {

constexpr std::size_t max_input_file_bytes = 1 << 20;

template <class Number>
std::vector<Number> numbers_of(const Arguments& arguments, const std::string& name) {
  using Stored = std::conditional_t<std::is_integral_v<Number>, std::int64_t, double>;
  std::vector<Number> numbers;
  for (const store::Cell& value : arguments.values(name))
    numbers.push_back(std::get<Stored>(value));
  return numbers;
}

/// The graph options that mean nothing beside the others.
std::set<std::string> unused_family_options(const Arguments& arguments) {
  if (!arguments.given("n")) return {"family", "k", "filling", "instances"};
  const bool is_lattice =
      graph::lattice_named(store::to_text(arguments.value("family"))) != nullptr;
  return {is_lattice ? "k" : "filling"};
}

sweep::GraphRequest requested_graphs(const Arguments& arguments) {
  const std::set<std::string> unused = unused_family_options(arguments);
  for (const std::string& name : unused) {
    if (!arguments.given(name)) continue;
    throw InputError(
        arguments.given("n")
            ? fmt::format("the family {} does not take --{}", arguments.text("family"), name)
            : fmt::format("--{} is for random graphs, which also need --n", name));
  }
  const sweep::WeightRequest weights = arguments.parsed("weights", sweep::parse_weights);
  sweep::GraphRequest graphs{
      .seeds = numbers_of<std::uint64_t>(arguments, "seed"),
      .sources = arguments.texts("graph"),
      .radii = numbers_of<double>(arguments, "radius"),
      .reading = {.format = store::to_text(arguments.value("format")),
                  .complement = arguments.flag("complement"),
                  .allow_truncated = arguments.flag("allow-truncated"),
                  .warn = sweep::warn,
                  .weights = weights.from_file,
                  .has_other_weights = weights.supplies()},
      .weights = weights,
      .family = store::to_text(arguments.value("family")),
      .sizes = numbers_of<std::uint64_t>(arguments, "n"),
      .degrees = numbers_of<double>(arguments, "k"),
      .instances = static_cast<std::uint64_t>(arguments.count("instances", 1))};
  if (!unused.contains("filling")) graphs.fillings = numbers_of<double>(arguments, "filling");
  if (graphs.sources.empty() && graphs.sizes.empty()) {
    throw InputError("no graph is given. Try --graph house, --graph FILE, or --n 20 --k 3");
  }
  if (weights.from_file && !graphs.sizes.empty()) {
    throw InputError("--weights file: random graphs have no file. Try --weights random:1:9");
  }
  if (!unused.contains("k") && graphs.degrees.empty())
    throw InputError("--n needs --k, the mean degree");
  if (std::count(graphs.sources.begin(), graphs.sources.end(), "-") *
          std::max<std::size_t>(graphs.radii.size(), 1) >
      1) {
    throw InputError("standard input can be read only once, and with one radius");
  }
  return graphs;
}

std::vector<store::Cell> axis_of(const sweep::Option& option, const Arguments& arguments) {
  if (option.shared) return {arguments.value(option.name)};
  std::vector<store::Cell> values = arguments.values(option.name);
  if (values.empty()) return {store::Cell()};
  if (option.type != sweep::Type::input_file) return values;
  return {base::read_text_file(arguments.text(option.name), max_input_file_bytes)};
}

/// Adds an option on which results depend to the stored configuration.
void record_option(const sweep::Option& option, const std::vector<store::Cell>& values,
                   const Arguments& arguments, sweep::Request& request) {
  const std::vector<std::string> texts = arguments.texts(option.name);
  if (texts.empty() || (option.type == sweep::Type::flag && !arguments.flag(option.name))) return;
  for (const std::string& text : texts) {
    request.config +=
        fmt::format("{} = {}\n", option.name, base::quote_for_ini(base::printable(text)));
  }
  if (option.type == sweep::Type::input_file) {
    const std::string content = store::to_text(values.front());
    for (const std::string_view line : base::split(content, '\n')) {
      request.config += fmt::format("#   {}\n", base::printable(line));
    }
  }
  request.inputs.push_back(
      {"--" + option.name,
       fmt::format("{:.200}", base::printable(fmt::to_string(fmt::join(texts, " ")))),
       sweep::digest_of(values)});
}

void record_options(const sweep::Command& command, const Arguments& arguments,
                    sweep::Request& request) {
  request.config = fmt::format("command = {}\n", command.name);
  const std::set<std::string> unused = unused_family_options(arguments);
  for (const sweep::Option& option : commands::graph_options()) {
    if (unused.contains(option.name)) continue;
    const std::vector<std::string>& sources = request.graphs.sources;
    record_option(option,
                  option.name == "graph" ? std::vector<store::Cell>(sources.begin(), sources.end())
                                         : arguments.values(option.name),
                  arguments, request);
  }
  for (std::size_t i = 0; i < command.options.size(); ++i) {
    if (command.options[i].type == sweep::Type::output_file) continue;
    record_option(command.options[i], request.axes[i], arguments, request);
  }
  // Solver options may be changed on resuming, so they are recorded but not compared.
  if (arguments.given("petsc")) {
    request.config += fmt::format("petsc = {}\n", base::quote_for_ini(arguments.text("petsc")));
  }
}

/// A call or a run from before an option was added keeps its meaning.
void restore_former_defaults(const sweep::Command& command, Arguments& arguments) {
  const auto resumes_former_run = [&](const sweep::Option& option) {
    const auto stored =
        arguments.flag("resume") ? sweep::stored_header(arguments.text("output")) : std::nullopt;
    if (!stored || stored->command != command.name) return false;
    const std::vector<store::Input> inputs = sweep::with_later_options(command, *stored).inputs;
    return inputs[store::position_of("--" + option.name, inputs)].shown == option.former;
  };
  for (const sweep::Option& option : command.options) {
    if (option.former.empty() || arguments.given(option.name)) continue;
    const auto given = [&](const std::string& name) { return arguments.given(name); };
    if (std::ranges::any_of(option.former_with, given) || resumes_former_run(option)) {
      arguments.set_default(option.name, option.former);
    }
  }
}

/// No file that is written may also be read, or be written under another option.
void require_distinct_files(const std::vector<sweep::Option>& options, const Arguments& arguments) {
  const auto identity = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
  };
  std::set<std::filesystem::path> taken;
  for (const std::string& source : arguments.texts("graph")) {
    if (std::error_code absent; std::filesystem::exists(source, absent))
      taken.insert(identity(source));
  }
  for (const sweep::Option& option : options) {
    if (option.type == sweep::Type::input_file && arguments.given(option.name))
      taken.insert(identity(arguments.text(option.name)));
  }
  for (const sweep::Option& option : options) {
    if (option.type != sweep::Type::output_file || !arguments.given(option.name)) continue;
    const std::string path = arguments.text(option.name);
    if (identity(path).empty() || taken.insert(identity(path)).second) continue;
    throw InputError(path + " is named twice, and writing it would destroy the other use");
  }
}

}  // namespace

sweep::Request parse_request(const sweep::Command& command, const std::vector<std::string>& words,
                             const hpc::Share& share) {
  const std::vector<sweep::Option> options = commands::all_options(command);
  Arguments arguments(command.name, options, words);
  if (!arguments.operands().empty()) {
    const std::string& stray = arguments.operands().front();
    throw InputError(
        fmt::format("'{}' belongs to no option. {}", stray,
                    stray.starts_with('-')
                        ? "Options start with --, and PETSc's go in --petsc \"...\""
                        : "Each graph follows a --graph, and a list has commas and no spaces"));
  }

  restore_former_defaults(command, arguments);
  sweep::Request request{
      .graphs = requested_graphs(arguments),
      .settings = {.command = command.name,
                   .threads = static_cast<int>(arguments.count("threads", share.threads)),
                   .memory = arguments.parsed("memory", sweep::parse_size, share.memory),
                   .time_limit = arguments.parsed("time-limit", sweep::parse_duration),
                   .petsc_options = arguments.text("petsc")},
      .destination = {arguments.text("output"), arguments.text("csv"), arguments.flag("overwrite"),
                      arguments.flag("resume"), arguments.flag("quiet"),
                      store::number_in(arguments.value("progress")).value_or(0)},
      .shard = arguments.parsed("shard", sweep::parse_shard),
      .ranks_per_row = static_cast<int>(arguments.count("ranks-per-row", 0)),
      .dry_run = arguments.flag("dry-run"),
      .command_line = quote_command_line(command.name, words)};
  if (request.destination.resume && request.destination.output.empty()) {
    throw InputError("--resume needs --output, to know which run to go on with");
  }
  if (request.destination.output == "-")
    throw InputError("--output needs a file. --csv - prints the rows");
  for (const sweep::Option& option : command.options) {
    request.axes.push_back(axis_of(option, arguments));
    if (option.type == sweep::Type::output_file && arguments.given(option.name)) {
      request.files_to_write[option.name] = arguments.text(option.name);
    }
  }
  require_distinct_files(options, arguments);
  record_options(command, arguments, request);
  return request;
}

std::string quote_command_line(const std::string& command, const std::vector<std::string>& words) {
  std::string line = "misca " + command;
  for (const std::string& word : words) {
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    const bool plain = !word.empty() && base::quote_for_ini(word) == word;
    line.append(" ").append(plain ? word : quoted + '\'');
  }
  return line;
}

}  // namespace misca::cli
