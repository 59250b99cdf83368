#include "commands/protocol_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "commands/lists.hpp"
#include "misca/errors.hpp"
#include "qca/operators/drivers.hpp"
#include "sweep/values.hpp"

namespace misca::commands {
namespace {

const qca::NamedDriver& named_driver_of(const sweep::Parameters& parameters) {
  return *std::ranges::find(qca::named_drivers(), parameters.text("driver"),
                            &qca::NamedDriver::name);
}

double driver_strength_of(const sweep::Parameters& parameters) {
  return parameters.is("strength", "auto") ? named_driver_of(parameters).default_strength
                                           : parameters.real("strength");
}

std::vector<double> site_values_of(const sweep::Parameters& parameters, const Graph& graph) {
  const qca::NamedDriver& driver = named_driver_of(parameters);
  if (!parameters.has("site-values")) {
    return driver.site_values != nullptr ? driver.site_values(graph) : std::vector<double>();
  }
  if (driver.site_values == nullptr) {
    throw InputError(fmt::format("--driver {} takes no --site-values", driver.name));
  }
  std::vector<double> values =
      sweep::parse_numbers("--site-values", parameters.text("site-values"), 100);
  if (values.size() != graph.size()) {
    throw InputError(fmt::format("--site-values has {} numbers, but the graph has {} vertices",
                                 values.size(), graph.size()));
  }
  return values;
}

sweep::Option driver_option() {
  sweep::Option option{.name = "driver",
                       .type = sweep::Type::choice,
                       .help = "The Hamiltonian of the drive, with s from --strength:",
                       .fallback = "pxp",
                       .in_table = false};
  for (const qca::NamedDriver& driver : qca::named_drivers()) {
    option.words.emplace_back(driver.name);
    option.help += fmt::format(" {}, {};", driver.name, driver.formula);
  }
  option.help.back() = '.';
  return option;
}

std::string default_strengths() {
  std::string text;
  for (const qca::NamedDriver& driver : qca::named_drivers().subspan(1)) {
    text +=
        fmt::format("{}{} for {}", text.empty() ? "" : ", ", driver.default_strength, driver.name);
  }
  return text;
}

}  // namespace

std::vector<sweep::Option> protocol_options() {
  using sweep::Type;
  std::vector<sweep::Option> options{
      {.name = "theta",
       .help = "The angle of each unitary stage.",
       .fallback = "0.1",
       .bounds = {0, 100},
       .unit = "rad",
       .high_only_catches_slips = true},
      {.name = "t",
       .help = "The time of each dissipative stage, in units of 1/(pump rate).",
       .fallback = "inf",
       .words = {"inf"}},
      {.name = "measure",
       .type = Type::flag,
       .help = "Measure the configuration after each dissipative stage.",
       .in_table = false}};
  append(options, dynamics_options());
  return options;
}

std::vector<sweep::Option> dynamics_options() {
  using sweep::Type;
  return {
      driver_option(),
      {.name = "strength",
       .help = fmt::format("The driver's number s. auto is {}.", default_strengths()),
       .fallback = "auto",
       .bounds = {0, 100},
       .words = {"auto"},
       .in_table = false},
      {.name = "site-values",
       .type = Type::text,
       .help = "Your own x for the driver: one number for each vertex, with commas between.",
       .in_table = false},
      {.name = "decay",
       .help = "The rate at which an occupied vertex empties, at all times.",
       .fallback = "0",
       .in_table = false},
      {.name = "dephasing",
       .help = "The rate of the jumps n on each vertex, at all times.",
       .fallback = "0",
       .in_table = false},
      {.name = "initial",
       .type = Type::text,
       .help = "The start, as one 0 or 1 for each vertex, vertex 0 first. By default all 0.",
       .in_table = false},
      {.name = "space",
       .type = Type::choice,
       .help = "Work on the independent sets, or on all 2^N configurations. A start that is not "
               "independent takes the full space.",
       .fallback = "independent",
       .words = {"independent", "full"},
       .in_table = false}};
}

qca::Protocol dynamics_of(const sweep::Parameters& parameters, const problem::Problem& problem) {
  const Graph& graph = problem.graph();
  qca::Protocol protocol{.t = parameters.real("t"),
                         .noise = {parameters.real("decay"), parameters.real("dephasing")},
                         .initial = parameters.has("initial") ? parameters.text("initial") : ""};
  if (parameters.is("space", "full")) protocol.space = qca::Space::full;
  protocol.space = qca::space_of(graph, protocol);
  named_driver_of(parameters)
      .apply(driver_strength_of(parameters), site_values_of(parameters, graph), protocol);
  return protocol;
}

qca::Protocol protocol_of(const sweep::Parameters& parameters, const problem::Problem& problem) {
  qca::Protocol protocol = dynamics_of(parameters, problem);
  protocol.measure = parameters.flag("measure");
  if (!parameters.is("theta", "optimal")) protocol.theta = parameters.real("theta");
  return protocol;
}

void check_weighted_drive(const problem::Problem& problem, std::string_view option, double value) {
  if (!problem.weighted() || value < 1) return;
  throw InputError(fmt::format(
      "--weights that differ need {} under 1: only then is a heavy vertex driven less", option));
}

void check_cycle(const problem::Problem& problem, const qca::Protocol& protocol) {
  if (std::isinf(protocol.t) && protocol.noise.any()) {
    throw InputError(
        "--decay and --dephasing need a finite --t: noise never lets a dissipative stage settle on "
        "the maximal sets, and an endless one would erase all that the drive did");
  }
  check_weighted_drive(problem, "--theta", protocol.theta);
}

void store_protocol(const sweep::Parameters& parameters, const qca::Protocol& protocol,
                    store::Row& row) {
  if (protocol.space == qca::Space::full) row.set("space", std::string("full"));
  row.set("strength",
          parameters.is("driver", "pxp") ? std::nan("") : driver_strength_of(parameters));
}

}  // namespace misca::commands
