#include "qca/rivals/qaoa.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "commands/lists.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "commands/wave_function.hpp"
#include "misca/errors.hpp"
#include "sweep/values.hpp"

namespace misca::commands {
namespace {

constexpr std::size_t default_layers = 3;
constexpr double largest_given_angle = 1e4;

/// Empty if they are to be optimised.
std::vector<double> given_angles(const sweep::Parameters& parameters) {
  if (!parameters.has("angles")) return {};
  if (parameters.has("layers") || parameters.count("restarts") > 0)
    throw InputError(
        "--angles gives the angles, while --layers and --restarts optimise them. Give one kind.");
  std::vector<double> angles =
      sweep::parse_numbers("--angles", parameters.text("angles"), largest_given_angle);
  if (angles.size() % 2 == 0) {
    throw InputError(fmt::format(
        "--angles has {} values, and needs an odd number: theta1,gamma1,theta2,...,thetaP. A last "
        "gamma would change no probability.",
        angles.size()));
  }
  return angles;
}

std::size_t layers_of(const sweep::Parameters& parameters, std::span<const double> angles) {
  if (!angles.empty()) return angles.size() / 2 + 1;
  return parameters.has("layers") ? parameters.count("layers") : default_layers;
}

hpc::Cost plan_qaoa(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const std::vector<double> angles = given_angles(parameters);
  return qca::rivals::qaoa_cost(graph.problem(), angles, layers_of(parameters, angles),
                                parameters.count("restarts"));
}

void run_qaoa(const sweep::Job& job, store::Row& row) {
  const std::vector<double> angles = given_angles(job.parameters);
  const std::size_t layers = layers_of(job.parameters, angles);
  row.set("layers", layers);
  qca::Readout readout = readout_of(job);
  readout.seed = base::mix(readout.seed, layers);
  for (const double angle : angles) readout.seed = base::mix(readout.seed, angle);
  const qca::rivals::Restarts restarts{job.parameters.count("restarts"), job.seed};
  qca::rivals::QaoaResult result =
      angles.empty()
          ? qca::rivals::optimise_qaoa(job.problem, layers, restarts, readout, job.context)
          : qca::rivals::run_qaoa(job.problem, angles, readout, job.context);

  std::vector<qca::rivals::Score> scores;
  std::vector<std::int64_t> depths;
  std::vector<std::int64_t> evaluations;
  std::vector<double> times;
  for (const qca::rivals::Depth& depth : result.depths) {
    scores.push_back(depth.score);
    depths.push_back(std::ssize(depth.angles) / 2 + 1);
    evaluations.push_back(static_cast<std::int64_t>(depth.evaluations));
    times.push_back(qca::rivals::drive_time(depth.angles));
  }
  row.set("angles", fmt::to_string(fmt::join(result.depths.back().angles, ",")));
  row.set("drive_time", times.back());
  row.set("evaluations", evaluations.back());
  row.set_series("angles", std::move(result.depths.back().angles));
  row.set_series("depth/layers", std::move(depths));
  row.set_series("depth/drive_time", std::move(times));
  row.set_series("depth/evaluations", std::move(evaluations));
  store_wave_function(job, result.optimum, "depth", scores, std::move(result.statistics), row);
}

sweep::Command qaoa_command() {
  using store::Element;
  sweep::Command command{
      .name = "qaoa",
      .summary = "Run the quantum approximate optimisation algorithm, a rival of the automata",
      .description =
          "From the empty set, applies exp(-i theta1 H), exp(+i gamma1 C), exp(-i theta2 H) and so "
          "on to thetaP, exactly, on the independent sets. H is the PXP drive, and C the size of "
          "the set, or its weight over the mean weight of a vertex. The angles are given, or "
          "optimised for the mean of C with exact gradients, each depth starting from the one "
          "before and from a sweep.",
      .examples = {"misca qaoa --graph house --angles 0.7,1.1,0.4",
                   "misca qaoa --graph petersen --layers 5 --shots 1000",
                   "misca qaoa --family kings --n 13 --instances 5 --layers 4"},
      .options = {{.name = "angles",
                   .type = sweep::Type::text,
                   .help = "theta1,gamma1,theta2,...,thetaP: one list, not a sweep. The column "
                           "also holds optimised ones.",
                   .in_table = false},
                  {.name = "layers",
                   .type = sweep::Type::count,
                   .help = fmt::format("Optimise the angles for P pulses of the drive. {} if no "
                                       "--angles are given.",
                                       default_layers),
                   .bounds = {1, 200}},
                  {.name = "restarts",
                   .type = sweep::Type::count,
                   .help = "Also start from so many random angles at each depth above 1.",
                   .fallback = "0",
                   .bounds = {0, 1000},
                   .in_table = false}},
      .columns = score_columns(),
      .series = {{"angles", Element::real, "theta1, gamma1, theta2, ..., thetaP."},
                 {"depth/layers", Element::integer, "Each depth that was optimised, or the given."},
                 {"depth/drive_time", Element::real, "drive_time at that depth.", "1/Omega"},
                 {"depth/evaluations", Element::integer, "evaluations up to that depth."}},
      .plan = plan_qaoa,
      .run = run_qaoa};
  append(command.columns,
         {{"drive_time", store::Kind::real, "The sum of all |theta|.", "1/Omega"},
          {"evaluations", store::Kind::count,
           "How often the optimiser asked for the mean of C and its gradient, over all depths."}});
  append(command.series, score_series("depth"));
  add_statistics(command);
  return command;
}

const Registration qaoa_registration(qaoa_command);

}  // namespace
}  // namespace misca::commands
