#include "commands/qca_method.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "misca/errors.hpp"

namespace misca::commands {
namespace {

/// What a method that lacks the feature asks of the user.
std::string_view demand_without(qca::Feature feature) {
  switch (feature) {
    using enum qca::Feature;
    case finite_time:
      return "needs --t inf";
    case full_space:
      return "needs --space independent, and an --initial that is an independent set";
    case lasting_conflicts:
      return "needs --t inf or an independent --initial";
    case other_driver:
      return "takes no --driver that changes the Hamiltonian";
    case shrinking:
      return "takes no --driver shrinking";
    case measure:
      return "takes no --measure";
    case saved_state:
      return "cannot --save-state";
    case best_angle:
      return "needs a given --theta";
    case max_cycles:
      return "takes no --max-cycles";
    case cutoff:
      return "takes no --cutoff";
    case bond:
      return "takes no --bond";
    case open_end:
      return "needs --cycles";
  }
  return {};
}

std::string options_for(const qca::Method& method) {
  return fmt::format("{}--method {}", method.classical ? "--classical " : "", method.name);
}

}  // namespace

sweep::Option method_option() {
  sweep::Option option{
      .name = "method", .type = sweep::Type::choice, .fallback = "auto", .words = {"auto"}};
  for (const qca::Method& method : qca::methods()) {
    if (std::ranges::count(option.words, method.name) == 0) option.words.emplace_back(method.name);
    option.help += fmt::format("{}{} {}. ", method.classical ? "With --classical, " : "",
                               method.name, method.summary);
  }
  option.help += "auto takes the first exact one that applies, and samples only a large twin.";
  return option;
}

sweep::Option bond_option() {
  return {.name = "bond",
          .type = sweep::Type::count,
          .help =
              "The largest bond dimension of --method mps. By default it grows until the error "
              "is small.",
          .bounds = {1, 1e5},
          .in_table = false,
          .column = "max_bond"};
}

const qca::Method& choose_method(const std::string& name, const qca::Problem& problem,
                                 const qca::Protocol& protocol, const qca::Question& question) {
  if (name == "auto") {
    if (const qca::Method* chosen = qca::automatic_method(problem, protocol, question))
      return *chosen;
  }
  std::vector<std::string> demands;
  std::vector<std::string> able;
  for (const qca::Method& method : qca::methods()) {
    if (method.classical != protocol.classical) continue;
    const std::optional<qca::Feature> lacking = method.lacks(problem.graph(), protocol, question);
    if (!lacking && method.name == name) return method;
    if (!lacking) {
      able.push_back(options_for(method));
    } else if (name == method.name || (name == "auto" && method.automatic_seconds > 0)) {
      demands.push_back(fmt::format("{} {}", options_for(method), demand_without(*lacking)));
    }
  }
  if (demands.empty())
    demands.push_back(name == "auto" ? "no exact method is quick enough"
                                     : fmt::format("--method {} takes no --classical", name));
  throw InputError(fmt::format("{}{}{}", fmt::join(demands, ", and "), able.empty() ? "" : ". Try ",
                               fmt::join(able, " or ")));
}

std::string ways_to_fit(const qca::Method& refused, const qca::Problem& problem,
                        const qca::Protocol& protocol, const qca::Question& question,
                        double memory) {
  std::vector<std::string> ways;
  const auto consider = [&](const qca::Method& method, const qca::Protocol& variant,
                            std::string options) {
    qca::Question asked = question;
    if (!method.has(qca::Feature::open_end) && !asked.cycles) {
      asked.cycles = 1;
      options += " with --cycles";
    }
    if (method.lacks(problem.graph(), variant, asked)) return;
    try {
      if (method.cost(problem, variant, asked).bytes <= memory) ways.push_back(options);
    } catch (const InputError&) {
      return;  // It is past a limit of that method.
    }
  };
  qca::Protocol measured = protocol;
  measured.measure = true;
  if (!protocol.measure) consider(refused, measured, "--measure");
  for (const qca::Method& method : qca::methods()) {
    qca::Protocol variant = protocol;
    variant.classical = method.classical;
    if (&method != &refused && method.classical >= protocol.classical)
      consider(method, variant, options_for(method));
  }
  if (ways.empty()) return "`misca pca` and `misca relax` sample graphs of any size.";
  return fmt::format("These should fit: {}.", fmt::join(ways, "; "));
}

}  // namespace misca::commands
