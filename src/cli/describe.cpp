#include <array>
#include <nlohmann/json.hpp>

#include "cli/help.hpp"
#include "commands/common_options.hpp"
#include "commands/registry.hpp"
#include "sweep/provenance.hpp"

namespace misca::cli {
namespace {

nlohmann::json described(const sweep::Option& option) {
  // In the order of sweep::Type.
  constexpr std::array types{"real", "count",      "choice",     "flag",
                             "text", "input_file", "output_file"};
  return {{"name", option.name},
          {"type", types[static_cast<std::size_t>(option.type)]},
          {"help", option.help},
          {"default", option.fallback},
          {"words", option.words},
          {"unit", option.unit},
          {"incidental", option.incidental}};
}

}  // namespace

std::string program_description() {
  nlohmann::json description{{"version", sweep::version_text()}};
  for (const sweep::Command& command : commands::all()) {
    nlohmann::json& entry = description["commands"][command.name];
    entry["summary"] = command.summary;
    for (const sweep::Option& option : commands::all_options(command)) {
      entry["options"].push_back(described(option));
    }
  }
  return description.dump(1) + '\n';
}

}  // namespace misca::cli
