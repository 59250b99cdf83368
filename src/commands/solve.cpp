#include "pca/solve.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include "base/hash.hpp"
#include "base/stopwatch.hpp"
#include "commands/best_set.hpp"
#include "commands/registry.hpp"
#include "commands/solve_sets.hpp"
#include "misca/errors.hpp"
#include "pca/estimates.hpp"
#include "problem/heuristic/local_search.hpp"

namespace misca::commands {
namespace {

/// `advice` says what may find a better set.
void store_solution(const sweep::Job& job, std::span<const Vertex> set, std::string_view advice,
                    store::Row& row) {
  const double weight = job.problem.weight_of(set);
  store_best_set(job.problem, set, row);
  row.set("energy", -static_cast<std::int64_t>(set.size()));
  const auto optimum = credible_optimum(job, set, row);
  row.set("proven_optimal", optimum && optimum->attained_by(weight));
  if (!optimum || optimum->attained_by(weight)) return;
  row.note(
      job.problem.weighted()
          ? fmt::format("The set weighs {} and a heaviest one {}. More {} may find a heavier one",
                        weight, optimum->weight, advice)
          : fmt::format(
                "The set has {} vertices and a maximum one has {}. More {} may find a larger one",
                set.size(), optimum->size, advice));
}

pca::Effort automaton_effort(const sweep::Parameters& parameters, Vertex n, double edges) {
  pca::Effort effort = pca::default_effort(n, edges);
  if (!parameters.is("runs", "auto")) effort.runs = parameters.count("runs");
  if (!parameters.is("stage-steps", "auto")) effort.stage_steps = parameters.count("stage-steps");
  return effort;
}

void solve_by_automaton(const sweep::Job& job, store::Row& row) {
  const pca::Effort effort =
      automaton_effort(job.parameters, job.graph().size(), job.graph().edge_count());
  row.set("runs", effort.runs);
  row.set("stage_steps", effort.stage_steps);
  const pca::Tally tally =
      pca::solve(job.problem, effort, base::hash_of(job.seed, effort.stage_steps), job.context);
  if (!job.context.team.leads()) return;
  if (tally.censored > 0) {
    row.flag(
        store::Status::censored,
        fmt::format("{} of {} runs did not end, as the lightest vertices hardly ever activate. "
                    "--method search has no such limit",
                    tally.censored, effort.runs));
  }
  if (tally.absorbed() == 0) return;
  row.set("best_runs", tally.runs_attaining(job.problem.weight_of(tally.best_set)));
  row.set("mean_size", pca::mean_size(tally).value);
  if (job.problem.weighted()) row.set("mean_weight", pca::mean_weight(tally).value);
  row.set("mean_steps", pca::mean_steps(tally).value);
  store_solution(job, tally.best_set, "--runs or --stage-steps", row);
}

problem::SearchBudget search_budget(const sweep::Parameters& parameters) {
  problem::SearchBudget budget;
  if (parameters.has("search-effort")) budget.effort = parameters.real("search-effort");
  if (parameters.has("seconds")) budget.seconds = parameters.real("seconds");
  return budget;
}

/// The nodes that the exact search visits in about a tenth of the time allowed, if there is a
/// limit. None where its preparation alone would take longer.
std::uint64_t affordable_nodes(const Graph& graph, const problem::SearchBudget& budget) {
  if (!budget.seconds) return UINT64_MAX;
  const double seconds = *budget.seconds / 10;
  const bool affordable = seconds > 1e-6 * static_cast<double>(graph.size() + graph.edge_count());
  return affordable ? static_cast<std::uint64_t>(seconds * 4e5) : 0;
}

/// Returns whether a stop cut it short.
bool solve_by_search(const sweep::Job& job, store::Row& row) {
  const base::Stopwatch stopwatch;
  problem::SearchBudget budget = search_budget(job.parameters);
  problem::Hints hints{search_best_set(job, affordable_nodes(job.graph(), budget), row)};
  if (const auto optimum = find_optimum(job, row)) hints.optimal_weight = optimum->weight;
  budget.seconds_spent = job.seconds_before + stopwatch.seconds();
  const problem::LocalSearch found =
      problem::local_search(job.problem, budget, job.seed, hints, job.context);

  row.set("runs", found.runs);
  row.set("stage_steps", found.stage_sweeps);
  row.set("best_runs", found.best_runs);
  row.set("mean_size", found.mean_size);
  if (job.problem.weighted()) row.set("mean_weight", found.mean_weight);
  row.set("mean_steps", found.mean_sweeps);
  store_solution(job, found.best_set, budget.seconds ? "--seconds" : "--search-effort", row);
  if (found.stopped)
    row.note("The search was stopped before its time, and this is the best set so far");
  return found.stopped;
}

void run_solve(const sweep::Job& job, store::Row& row) {
  if (job.parameters.is("method", "automaton")) {
    solve_by_automaton(job, row);
  } else if (solve_by_search(job, row)) {
    return;
  }
  if (job.parameters.flag("all") && job.context.team.leads()) list_optima(job, row);
}

void check_method_options(const sweep::Parameters& parameters) {
  const bool is_search = parameters.is("method", "search");
  for (const char* option : {"runs", "stage-steps"}) {
    if (is_search && !parameters.is(option, "auto")) {
      throw InputError(fmt::format(
          "--{} belongs to --method automaton. The search takes --search-effort or --seconds",
          option));
    }
  }
  for (const char* option : {"seconds", "search-effort"}) {
    if (!is_search && parameters.has(option)) {
      throw InputError(
          fmt::format("--{} belongs to --method search. The automaton takes --runs and "
                      "--stage-steps, which select it",
                      option));
    }
  }
  if (parameters.has("seconds") && parameters.has("search-effort")) {
    throw InputError("--seconds and --search-effort both say how long to search. Give one");
  }
}

hpc::Cost plan_solve(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  check_method_options(parameters);
  if (parameters.is("method", "search")) {
    return problem::local_search_cost(graph.n, graph.edges, search_budget(parameters));
  }
  const pca::Effort effort = automaton_effort(parameters, graph.n, graph.edges);
  return {.seconds = pca::solve_seconds(graph.n, graph.edges, effort),
          .bytes = pca::sampler_bytes(graph.n, graph.edges, effort.runs, 1),
          .ranks = std::ceil(effort.runs / 512.0)};
}

std::vector<sweep::Option> solve_options() {
  using sweep::Type;
  return {{.name = "method",
           .type = Type::choice,
           .help = "Reductions and a local search, or the probabilistic automaton, which --runs "
                   "and --stage-steps select.",
           .fallback = "search",
           .words = {"search", "automaton"},
           .former = "automaton",
           .former_with = {"runs", "stage-steps"}},
          {.name = "seconds",
           .help = "Search for this long on all cores, counted from the start. A stop signal keeps "
                   "the best set so far. Without it the effort is fixed, and the result repeats.",
           .bounds = {0, 1e8, true},
           .unit = "s",
           .in_table = false,
           .column = "seconds_allowed"},
          {.name = "search-effort",
           .help = "The fixed effort of the search, as a multiple of the usual few seconds.",
           .bounds = {0, 1e8, true},
           .in_table = false},
          {.name = "runs",
           .type = Type::count,
           .help = "Runs of the automaton: auto is 65536 on small graphs, down to 64 on large "
                   "ones. The search reports its runs of annealing.",
           .fallback = "auto",
           .bounds = {1, 1e15},
           .words = {"auto"}},
          {.name = "stage-steps",
           .type = Type::count,
           .help = "The automaton's steps at each p in its slowest schedule: more favours low "
                   "degrees more strictly, and auto is 32 to 4096. The search reports the sweeps "
                   "at each temperature of its longest run.",
           .fallback = "auto",
           .bounds = {8, 1e6},
           .words = {"auto"},
           .in_table = false},
          {.name = "all", .type = Type::flag, .help = "List every optimum, by the exact search."},
          {.name = "max-optima",
           .type = Type::count,
           .help = "The most sets that --all lists.",
           .fallback = "100000",
           .bounds = {1, 1e15},
           .in_table = false},
          {.name = "write",
           .type = Type::output_file,
           .help = "Write the set in the graph's own labels, one on each line, or with --all a set "
                   "on each line. A .csv file takes the sets of several rows."}};
}

sweep::Command solve_command() {
  using store::Kind;
  return {
      .name = "solve",
      .summary = "Find a large or heavy independent set",
      .description =
          "Reduces the graph, then anneals several sets again and again and combines their best "
          "parts. The best set is verified to be independent and maximal. The exact search says "
          "whether it is optimal, and supplies the set if it has a better one; --mis-effort 0 "
          "skips it. --method automaton instead runs the probabilistic automaton many times while "
          "lowering p.",
      .examples = {"misca solve --graph kings:9x9 --write set.txt",
                   "misca solve --family regular --n 1e4 --k 3 --weights random:1:200 --seconds 10",
                   "misca solve --graph petersen --all --write -"},
      .options = solve_options(),
      .columns = {best_size_column(),
                  best_weight_column(),
                  {"energy", Kind::count,
                   "The set's cost, -(vertices in it) + U (edges in it). It has no edges."},
                  {"proven_optimal", Kind::count, "1 if the set attains the optimum, else 0."},
                  {"best_runs", Kind::count,
                   "The runs that ended at a set as good, or 1 if the search put it together."},
                  {"mean_size", Kind::real, "The mean size of a run's final set.", "", false},
                  {"mean_weight", Kind::real, "Its mean weight.", "", false},
                  {"mean_steps", Kind::real, "The mean length of a run.", "steps", false},
                  {"optima", Kind::count, "The sets that --all listed."},
                  {"more_optima", Kind::count, "1 if there are more than those, 0 if not."}},
      .series = {best_set_series(),
                 {"optima_vertices", store::Element::integer,
                  "With --all and no --write: the vertices of one optimum after another."},
                 {"optima_sizes", store::Element::integer, "How many of them each optimum has."}},
      .plan = plan_solve,
      .run = run_solve,
      .check_write = check_set_file,
      .write = write_sets};
}

const Registration solve_registration(solve_command);

}  // namespace
}  // namespace misca::commands
