#include "qca/relax/relax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "commands/lists.hpp"
#include "commands/optimum.hpp"
#include "commands/qca_method.hpp"
#include "commands/qca_states.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "graph/operations.hpp"
#include "misca/errors.hpp"
#include "problem/counts.hpp"

namespace misca::commands {
namespace {

namespace relax = qca::relax;

relax::Request relax_request(const sweep::Parameters& parameters) {
  relax::Request request{.t = parameters.real("t"),
                         .initial = parameters.has("initial") ? parameters.text("initial") : "",
                         .decay = parameters.real("decay"),
                         .likeliest = parameters.count("likeliest"),
                         .runs = parameters.count("runs")};
  if (parameters.is("method", "exact")) request.method = relax::Method::exact;
  if (parameters.is("method", "sample")) request.method = relax::Method::sample;
  if (parameters.is("method", "mps")) request.method = relax::Method::mps;
  if (parameters.has("bond")) request.bond = parameters.count("bond");
  request.readout = readout_of(parameters);
  request.runs = std::max(request.runs, request.readout.shots);
  return request;
}

hpc::Cost plan_relax(const sweep::Preview& preview, const sweep::Parameters& parameters) {
  const relax::Request request = relax_request(parameters);
  qca::occupied_vertices(request.initial, preview.n);
  if (request.method == relax::Method::sample && !relax::can_sample(request)) {
    throw InputError(
        "a sampled run with --decay never ends: give a finite --t, or use --method exact");
  }
  if (request.method == relax::Method::mps) {
    if (!relax::can_sample(request))
      throw InputError("--method mps with --decay needs a finite --t. Try --method exact");
    return relax::mps_cost(preview.problem(), request);
  }
  if (request.bond) throw InputError("--bond needs --method mps");
  Vertex size = preview.n;
  // A fit to random graphs, which will do where rows are many and cheap, or clearly sampled.
  double sets = std::exp2(std::min(60.0, size / std::cbrt(1 + 2 * preview.edges / (size + 1))));
  if (size > 24 && size <= 256 && request.method != relax::Method::sample) {
    const Graph& graph = preview.graph();
    const Graph largest =
        graph::induced_subgraph(graph, graph::smallest_components_first(graph).back());
    size = largest.size();
    const double counted = problem::count_sets(largest, 10'000).independent;
    sets = std::isfinite(counted) ? counted : 4 * sets;
  }
  return relax::cost(request, preview.n, preview.edges, size, sets);
}

void run_relax(const sweep::Job& job, store::Row& row) {
  relax::Request request = relax_request(job.parameters);
  const bool mps = request.method == relax::Method::mps;
  if (!mps) request.optimum = find_optimum(job, row);
  request.seed = base::hash_of(job.seed, std::string_view(request.initial), request.decay);
  request.readout = readout_of(job);
  relax::Result result;
  try {
    result = relax::run(job.problem, request, job.context);
  } catch (const TooLarge& refusal) {
    if (!mps && request.method != relax::Method::exact && relax::can_sample(request)) throw;
    throw TooLarge(fmt::format("{} {}--method sample takes any size.", refusal.what(),
                               relax::can_sample(request) ? "" : "With a finite --t, "));
  }

  const bool exact = result.method == relax::Method::exact;
  row.set("method", std::string(mps ? "mps" : exact ? "exact" : "sample"));
  row.set("runs", exact || mps ? std::nullopt : std::optional(request.runs));
  row.set("bond", result.bond);
  for (const auto& [column, estimate] : {std::pair("p_mis", result.p_mis),

                                         {"time_settled", result.time_settled}}) {
    row.set(column, estimate.value);
    row.set(fmt::format("{}_err", column), estimate.error);
  }
  store_means(result.means, row);
  row.set("time_overlap", result.time_overlap);
  row.set("p_mis_limit", result.p_mis_limit);
  if (request.optimum && !credible_optimum(job, result.found, row)) {
    for (const char* column : {"p_mis", "p_mis_err", "p_mis_limit"}) row.set_cell(column, {});
    result.p_mis_curve.clear();
    request.optimum.reset();
  }
  if (mps) store_optimum(request.optimum.emplace(result.found), row);
  if (!result.doubt.empty()) row.flag(store::Status::unconverged, result.doubt);
  store_statistics(job.problem, request.optimum, std::move(result.statistics), row);

  result.p_mis_curve.resize(result.times.size(), std::nan(""));
  row.set_series("curve/time", std::move(result.times));
  row.set_series("curve/p_mis", std::move(result.p_mis_curve));
  row.set_series("curve/unsettled", std::move(result.unsettled_curve));
  store_likeliest("steady", std::move(result.likeliest), row);
}

std::vector<sweep::Option> relax_options() {
  using sweep::Type;
  return {
      {.name = "t",
       .help = "The time at which p_mis and mean_size are taken.",
       .fallback = "inf",
       .words = {"inf"},
       .unit = "1/(pump rate)"},
      {.name = "initial",
       .type = Type::text,
       .help = "The start, a 0 or 1 for each vertex; it need not be independent. Default: all 0."},
      {.name = "decay",
       .help = "The rate at which an active vertex turns off.",
       .fallback = "0",
       .bounds = {0, 1000},
       .unit = "pump rates",
       .in_table = false},
      {.name = "dephasing",
       .help = "The rate of dephasing, which changes nothing here: no coherence arises.",
       .fallback = "0",
       .unit = "pump rates",
       .in_table = false},
      {.name = "method",
       .type = Type::choice,
       .help = "The exact chain, kinetic Monte Carlo, or a matrix product state; auto is exact if "
               "that takes minutes at most, and else samples.",
       .fallback = "auto",
       .words = {"auto", "exact", "sample", "mps"}},
      bond_option(),
      {.name = "runs",
       .type = Type::count,
       .help = "The number of runs, if they are sampled.",
       .fallback = "1000",
       .bounds = {2, 1e12},
       .in_table = false},
      {.name = "likeliest",
       .type = Type::count,
       .help = "How many configurations of the exact steady state to store.",
       .fallback = "1000",
       .bounds = {0, 1e6},
       .in_table = false},
  };
}

sweep::Command relax_command() {
  using store::Element;
  using store::Kind;
  const std::string time = "1/(pump rate)";
  sweep::Command command{
      .name = "relax",
      .summary = "Run the dissipative stage of the quantum automaton alone",
      .description =
          "Lets a configuration relax, without any drive, until it is a maximal independent set. "
          "Gives P_MIS, the two relaxation times, the curves against time and the steady state. "
          "Components of up to about 35 vertices are exact; larger graphs are sampled, with "
          "standard errors in the columns that end in _err.",
      .examples = {"misca relax --graph chain:9 --graph petersen",
                   "misca relax --graph house --initial 1111111 --t 1,2,5",
                   "misca relax --n 10:30:4 --k 2:5:1 --instances 10",
                   "misca relax --n 1e5 --k 3 --runs 100"},
      .options = relax_options(),
      .columns =
          {{"p_mis", Kind::real, "The probability of a maximum independent set at time t."},
           {"p_mis_err", Kind::real, "The standard error of p_mis, or the estimated error of mps."},
           {"p_mis_limit", Kind::real, "The exact P_MIS of the steady state.", "", false},
           {"time_settled", Kind::real,
            "The time from which less than 1e-5 of the probability lies outside the maximal sets.",
            time},
           {"time_settled_err", Kind::real, "The standard error of time_settled.", time},
           {"time_overlap", Kind::real,
            "The time from which the overlap with the state 0.01 later stays within 1e-5 of 1.",
            time}},
      .series = {{"curve/time", Element::real, "The times of the curves.", time},
                 {"curve/p_mis", Element::real, "The probability of a maximum independent set."},
                 {"curve/unsettled", Element::real, "The probability outside the maximal sets."}},
      .plan = plan_relax,
      .run = run_relax};
  const std::vector<store::Column> means = mean_columns("at time t", "The standard error");
  command.columns.insert(command.columns.begin() + 3, means.begin(), means.end());
  command.columns.push_back(bond_column());
  append(command.series,
         likeliest_series("steady", "The likeliest configurations of the steady state",
                          "in that state"));
  add_statistics(command);
  return command;
}

const Registration relax_registration(relax_command);

}  // namespace
}  // namespace misca::commands
