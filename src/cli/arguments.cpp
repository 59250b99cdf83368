#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <filesystem>

#include "base/ini.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "commands/registry.hpp"
#include "sweep/console.hpp"
#include "sweep/values.hpp"

namespace misca::cli {
namespace {

namespace po = boost::program_options;

constexpr std::size_t max_config_bytes = 16 << 20;

/// A file that a config names is looked for in the working folder, and then beside the config.
std::string locate_input(const std::string& name, const std::filesystem::path& config) {
  std::error_code absent;
  const std::filesystem::path beside = config.parent_path() / name;
  const bool moved = !name.empty() && !std::filesystem::exists(name, absent) &&
                     std::filesystem::exists(beside, absent);
  return moved ? beside.lexically_normal().string() : name;
}

/// Whether `0,1` or `1,5` may have been meant as one number.
bool may_be_decimal_comma(std::string_view text) {
  return std::count(text.begin(), text.end(), ',') == 1 && !text.starts_with(',') &&
         !text.ends_with(',') && text.find_first_not_of("0123456789,") == std::string_view::npos;
}

}  // namespace

Arguments::Arguments(const std::string& command, std::vector<sweep::Option> options,
                     const std::vector<std::string>& words)
    : command_(command), options_(std::move(options)) {
  read_command_line(words);
  if (given("config")) read_config(text("config"));
  for (const auto& [name, list] : given_) {
    if (list.size() > 1 && name != "graph") {
      throw InputError(list.back().place + ": it is given twice. A list is written 1,2,3");
    }
  }
}

void Arguments::read_command_line(const std::vector<std::string>& words) {
  po::options_description known;
  for (const sweep::Option& option : options_) {
    auto* value = po::value<std::string>();
    known.add_options()(option.name.c_str(),
                        option.type == sweep::Type::flag ? value->zero_tokens() : value);
  }
  namespace style = po::command_line_style;
  std::vector<po::option> found;
  try {
    found = po::command_line_parser(words)
                .options(known)
                .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
                .allow_unregistered()
                .run()
                .options;
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
  for (const po::option& item : found) {
    const std::string value = item.value.empty() ? "" : item.value.front();
    const std::string spelt = "--" + item.string_key;
    if (item.position_key >= 0) {
      operands_.push_back(value);
    } else if (item.unregistered) {
      throw InputError(fmt::format(
          "unknown option {}{}. See misca {} --help", spelt,
          base::did_you_mean(item.string_key, store::names_of(options_), "--"), command_));
    } else if (value.starts_with("--") && item.original_tokens.size() > 1) {
      throw InputError(spelt + ": a value is missing");
    } else {
      given_[item.string_key].push_back({value, spelt});
    }
  }
}

void Arguments::read_config(const std::string& path) {
  base::IniRules rules{store::names_of(options_), {}, sweep::warn};
  std::replace(rules.keys.begin(), rules.keys.end(), std::string("config"), std::string("command"));
  for (const sweep::Command& other : commands::all()) {
    if (other.name != command_) rules.skipped_sections.push_back(other.name);
  }
  std::map<std::string, std::vector<Given>> in_file;
  for (base::IniEntry& entry :
       base::parse_ini(base::read_text_file(path, max_config_bytes), path, rules)) {
    if (entry.key == "command") {
      if (base::lower(entry.value) == command_) continue;
      throw InputError(
          fmt::format("{}: the file is for misca {}, not {}", entry.place, entry.value, command_));
    }
    if (entry.key == "graph" || option(entry.key).type == sweep::Type::input_file) {
      entry.value = locate_input(entry.value, path);
    }
    if (option(entry.key).type == sweep::Type::real && may_be_decimal_comma(entry.value)) {
      sweep::warn(
          fmt::format("{}: {} is read as two values. Write a decimal with a point, or a list with "
                      "a space after the comma",
                      entry.place, entry.value));
    }
    in_file[entry.key].push_back({entry.value, entry.place + ": " + entry.key});
  }
  given_.merge(in_file);  // Leaves what the command line gave.
}

const sweep::Option& Arguments::option(const std::string& name) const {
  return options_[store::position_of(name, options_)];
}

std::string Arguments::place(const std::string& name) const {
  return given(name) ? given_.at(name).front().place : "--" + name;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  const sweep::Option& declared = option(name);
  std::vector<std::string> result;
  if (given(name)) {
    for (const Given& item : given_.at(name)) {
      if (item.text.empty() && declared.type != sweep::Type::flag)
        throw InputError(item.place + ": a value is missing");
      result.push_back(item.text.empty() ? "true" : item.text);
    }
  } else if (!declared.fallback.empty()) {
    result.push_back(declared.fallback);
  } else if (declared.type == sweep::Type::flag) {
    result.emplace_back("false");
  }
  return result;
}

std::string Arguments::text(const std::string& name) const {
  const std::vector<std::string> all = texts(name);
  return all.empty() ? "" : all.front();
}

std::vector<store::Cell> Arguments::values(const std::string& name) const {
  return parsed(name, [&](const std::string& typed) { return parse_values(option(name), typed); });
}

store::Cell Arguments::value(const std::string& name) const {
  return parsed(name,
                [&](const std::string& typed) { return parse_one_value(option(name), typed); });
}

bool Arguments::flag(const std::string& name) const { return count(name, 0) != 0; }

std::int64_t Arguments::count(const std::string& name, std::int64_t otherwise) const {
  return texts(name).empty() ? otherwise : std::get<std::int64_t>(value(name));
}

}  // namespace misca::cli
