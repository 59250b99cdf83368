#include "qca/evolve/evolve.hpp"

#include <fmt/format.h>

#include "commands/lists.hpp"
#include "commands/optimum.hpp"
#include "commands/protocol_options.hpp"
#include "commands/qca_states.hpp"
#include "commands/registry.hpp"
#include "commands/statistics.hpp"
#include "misca/errors.hpp"

namespace misca::commands {
namespace {

namespace evolve = qca::evolve;

constexpr double most_curve_densities = 1e7;

evolve::Request evolve_request(const sweep::Parameters& parameters,
                               const problem::Problem& problem) {
  evolve::Request request{.protocol = dynamics_of(parameters, problem),
                          .omega = parameters.real("omega"),
                          .points = parameters.count("points"),
                          .logarithmic = parameters.is("spacing", "log"),
                          .purity_curve = parameters.flag("purity-curve")};
  if (parameters.is("method", "series")) request.method = evolve::Method::series;
  if (parameters.is("method", "implicit")) request.method = evolve::Method::implicit;
  if (parameters.flag("save-state")) request.save_state = [](const qca::DensityMatrix&) {};
  return request;
}

hpc::Cost plan_evolve(const sweep::Preview& preview, const sweep::Parameters& parameters) {
  const evolve::Request request = evolve_request(parameters, preview.problem());
  if (request.protocol.shrinking != 0)
    throw InputError(
        "--driver shrinking changes the angle of each cycle, and evolve has no cycles");
  check_weighted_drive(preview.problem(), "--omega", request.omega);
  if (static_cast<double>(request.points) * preview.n > most_curve_densities) {
    throw InputError(fmt::format("with {} vertices a row holds no more than {} --points", preview.n,
                                 static_cast<std::uint64_t>(most_curve_densities / preview.n)));
  }
  try {
    return evolve::cost(preview.problem(), request);
  } catch (const InputError& refusal) {
    throw InputError(fmt::format(
        "{}: use --method implicit, or `misca spectrum --of liouvillian` for the steady state",
        refusal.what()));
  }
}

void store_evolution_curves(const std::vector<evolve::Point>& curve, store::Row& row) {
  const auto store = [&](const std::string& name, const auto& read) {
    row.set_series("curve/" + name, mapped(curve, read));
  };
  store("time", &evolve::Point::time);
  store("p_mis", &evolve::Point::p_mis);
  store("p_mis_err", &evolve::Point::error);
  store("purity", &evolve::Point::purity);
  for (std::size_t i = 0; i < qca::observables.size(); ++i)
    store(std::string(qca::observables[i].name), [&](const auto& point) { return point.means[i]; });
  std::vector<double> densities;
  for (const evolve::Point& point : curve) append(densities, point.densities);
  row.set_series("density_curves", std::move(densities));
}

void run_evolve(const sweep::Job& job, store::Row& row) {
  evolve::Request request = evolve_request(job.parameters, job.problem);
  request.readout = readout_of(job);
  request.save_state = state_sink(job);
  store_protocol(job.parameters, request.protocol, row);
  auto [method, outcome, curve] = evolve::run(job.problem, request, job.context);
  row.set("method", method);
  if (outcome.optimum) store_optimum(*outcome.optimum, row);
  row.set("p_mis", outcome.p_mis);
  row.set("p_mis_err", outcome.p_mis_err);
  if (outcome.p_mis_err > 1e-6) {
    row.note(
        fmt::format("{} leaves an error of {:.1g}: -ts_rtol, -ts_atol and -ts_dt in --petsc "
                    "set its accuracy",
                    method, outcome.p_mis_err.value_or(0)));
  }
  store_means(outcome.means, row);
  store_statistics(job.problem, outcome.optimum, std::move(outcome.statistics), row);
  store_likeliest("maximal_sets", std::move(outcome.maximal_sets), row);
  store_evolution_curves(curve, row);
}

std::vector<sweep::Option> evolve_options() {
  using sweep::Type;
  std::vector<sweep::Option> options{
      {.name = "omega",
       .help = "The strength of the drive.",
       .fallback = "0.1",
       .bounds = {0, 1000},
       .unit = "pump rate"},
      {.name = "t",
       .help = "The time to evolve for. `misca spectrum` gives the steady state.",
       .fallback = "10",
       .bounds = {0, 1e12},
       .unit = "1/(pump rate)"}};
  append(options, dynamics_options());
  append(
      options,
      {{.name = "method",
        .type = Type::choice,
        .help =
            "A Chebyshev series that is exact to rounding, or an implicit Runge-Kutta method of "
            "PETSc, which auto takes for long times on small graphs. -ts_type or -mfn_type in "
            "--petsc chooses any other.",
        .fallback = "auto",
        .words = {"auto", "series", "implicit"}},
       {.name = "points",
        .type = Type::count,
        .help = "The number of points of the curves, after the one at time 0.",
        .fallback = "100",
        .bounds = {1, 1e5},
        .in_table = false},
       {.name = "spacing",
        .type = Type::choice,
        .help = "Their spacing. log starts at 0.01, or at t/100 if that is less.",
        .fallback = "linear",
        .words = {"linear", "log"},
        .in_table = false},
       {.name = "purity-curve",
        .type = Type::flag,
        .help = "Give the purity at every point even beyond 100 independent sets, which is slower.",
        .in_table = false},
       {.name = "save-state",
        .type = Type::flag,
        .help = "Store the density matrix at time t, and its basis, in /states/ROW.",
        .in_table = false}});
  return options;
}

std::vector<store::Series> evolve_series() {
  using store::Element;
  std::vector<store::Series> series{
      {"curve/time", Element::real, "The times of the curves.", "1/(pump rate)"},
      {"curve/p_mis", Element::real, "The probability of a maximum independent set."},
      {"curve/p_mis_err", Element::real, "An estimate of its error."},
      {"curve/purity", Element::real, "Tr rho^2; NaN between the steps of the series."}};
  for (const qca::Observable& observable : qca::observables) {
    series.push_back({fmt::format("curve/{}", observable.name), Element::real,
                      fmt::format("The mean {}.", observable.meaning)});
  }
  series.push_back(
      {"density_curves", Element::real,
       "The probability that vertex i is occupied at point k of the curves, at k*n + i."});
  append(series,
         likeliest_series("maximal_sets", "The maximal sets, the likeliest first", "at time t"));
  return series;
}

sweep::Command evolve_command() {
  using store::Kind;
  sweep::Command command{
      .name = "evolve",
      .summary = "Follow the driven Liouvillian in time",
      .description =
          "Evolves the density matrix under the dissipation, omega times the drive and the noise, "
          "all acting at once. Gives P_MIS and the other observables at time t, and their curves "
          "up to it.",
      .examples = {"misca evolve --graph chain:9 --omega 0.2 --t 50",
                   "misca evolve --graph house --omega 0.2 --decay 0.02 --shots 1000",
                   "misca evolve --graph chain:7 --omega 0.02 --t 1e7 --spacing log",
                   "misca evolve --graph chain:5 --omega 0.5 --t 3 --petsc '-ts_type bdf'"},
      .options = evolve_options(),
      .columns = {{"p_mis", Kind::real, "The probability of a maximum independent set at time t."},
                  {"p_mis_err", Kind::real, "An estimate of its error."}},
      .series = evolve_series(),
      .plan = plan_evolve,
      .run = run_evolve};
  append(command.columns, mean_columns("at time t", "The error"));
  add_statistics(command);
  return command;
}

const Registration evolve_registration(evolve_command);

}  // namespace
}  // namespace misca::commands
