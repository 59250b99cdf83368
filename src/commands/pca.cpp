#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "commands/best_set.hpp"
#include "commands/lists.hpp"
#include "commands/qca_states.hpp"
#include "commands/registry.hpp"
#include "misca/errors.hpp"
#include "pca/estimates.hpp"
#include "pca/exact.hpp"
#include "pca/metropolis.hpp"
#include "pca/rivals.hpp"

namespace misca::commands {
namespace {

/// --max-steps, or what `auto` means on such a graph.
std::uint64_t pca_max_steps(const sweep::Parameters& parameters, Vertex n, double edges) {
  if (!parameters.is("max-steps", "auto")) return parameters.count("max-steps");
  const bool glauber = parameters.is("rule", "glauber");
  // A step of one Glauber run takes about as long as a step of 512 runs of the automaton.
  return glauber ? pca::default_max_steps(n, edges) / 100 + parameters.count("min-steps")
                 : pca::default_max_steps(n, edges);
}

pca::Annealing annealing_of(const sweep::Parameters& parameters) {
  return {parameters.count("sweeps"), parameters.real("beta-start"), parameters.real("beta-end")};
}

/// Makes the runs of the row's rule, and fills in the parameters that it uses.
pca::Tally sample_rule(const sweep::Job& job, std::uint64_t max_steps, store::Row& row) {
  const std::string& rule = job.parameters.text("rule");
  pca::Runs runs{job.parameters.count("runs"), max_steps, base::hash_of(job.seed, rule)};
  if (rule == "greedy") return pca::sample_greedy(job.problem, runs, job.context);
  if (rule == "luby") return pca::sample_luby(job.problem, runs, job.context);
  if (rule == "metropolis") {
    const pca::Annealing annealing = annealing_of(job.parameters);
    row.set_cell("max_steps", {});
    row.set("sweeps", annealing.sweeps);
    row.set("beta_start", annealing.beta_start);
    row.set("beta_end", annealing.beta_end);
    const std::uint64_t seed =
        base::hash_of(runs.seed, annealing.sweeps, annealing.beta_start, annealing.beta_end);
    return pca::sample_metropolis(job.problem, annealing, runs.count, seed, job.context);
  }
  if (rule == "glauber") {
    const pca::Glauber glauber{job.parameters.is("fugacity", "auto")
                                   ? pca::default_fugacity(job.problem)
                                   : job.parameters.real("fugacity"),
                               job.parameters.count("min-steps")};
    row.set("fugacity", glauber.fugacity);
    row.set("min_steps", glauber.min_steps);
    runs.seed = base::hash_of(runs.seed, glauber.fugacity, glauber.min_steps);
    return pca::sample_glauber(job.problem, glauber, runs, job.context);
  }
  runs.seed = base::hash_of(runs.seed, job.parameters.real("p"));
  return pca::sample(job.problem, job.parameters.real("p"), runs, job.context);
}

std::string censoring_advice(const sweep::Job& job) {
  if (job.parameters.is("rule", "glauber")) return "Raise --fugacity or --max-steps";
  if (!job.parameters.is("rule", "pca")) return "Raise --max-steps";
  return fmt::format("Runs on this graph are quick near --p {:.2g}; or raise --max-steps",
                     pca::quick_p(job.graph()));
}

void store_histograms(const pca::Tally& tally, store::Row& row) {
  std::vector<std::int64_t> sizes, size_counts, firsts, lasts, step_counts;
  tally.sizes.for_each([&](std::uint64_t size, std::uint64_t count) {
    sizes.push_back(size);
    size_counts.push_back(count);
  });
  tally.step_bins.for_each([&](std::uint64_t bin, std::uint64_t count) {
    firsts.push_back(pca::step_bin_start(bin));
    lasts.push_back(pca::step_bin_start(bin + 1) - 1);
    step_counts.push_back(count);
  });
  row.set_series("size_histogram/size", std::move(sizes));
  row.set_series("size_histogram/runs", std::move(size_counts));
  row.set_series("steps_histogram/first", std::move(firsts));
  row.set_series("steps_histogram/last", std::move(lasts));
  row.set_series("steps_histogram/runs", std::move(step_counts));
}

void store_mis_estimates(const pca::Tally& tally, double mis_weight, double updates_per_step,
                         store::Row& row) {
  const auto [p_mis, interval] = pca::mis_probability(tally, mis_weight);
  row.set("p_mis", p_mis);
  row.set("p_mis_low", interval.low);
  row.set("p_mis_high", interval.high);
  const std::optional<double> steps = pca::mean_steps(tally).value;
  if (!p_mis || !steps) return;
  const auto work = [&](double p) { return pca::work_for_99_percent(p, *steps, updates_per_step); };
  row.set("work_99_low", work(interval.high));
  if (*p_mis == 0) return;
  row.set("work_99", work(*p_mis));
  row.set("work_99_high", work(interval.low));
}

void run_sampled_pca(const sweep::Job& job, store::Row& row) {
  const Graph& graph = job.graph();
  const std::uint64_t max_steps = pca_max_steps(job.parameters, graph.size(), graph.edge_count());
  row.set("max_steps", max_steps);
  const pca::Tally tally = sample_rule(job, max_steps, row);

  const pca::Mean steps = pca::mean_steps(tally);
  const pca::Mean size = pca::mean_size(tally);
  row.set("absorbed", tally.absorbed());
  row.set("mean_steps", steps.value);
  row.set("mean_steps_err", steps.error);
  row.set("mean_size", size.value);
  row.set("mean_size_err", size.error);
  if (job.problem.weighted()) {
    row.set("mean_weight", pca::mean_weight(tally).value);
    row.set("mean_weight_err", pca::mean_weight(tally).error);
  }
  store_histograms(tally, row);
  if (tally.absorbed() > 0) store_best_set(job.problem, tally.best_set, row);
  if (tally.censored > 0) {
    row.set("mean_steps_low", pca::mean_steps_made(tally, max_steps));
    row.flag(store::Status::censored,
             fmt::format("{} of {} runs had not ended after {} steps, so only bounds are given. {}",
                         tally.censored, job.parameters.count("runs"), max_steps,
                         censoring_advice(job)));
  }
  if (!job.context.team.leads()) return;
  if (const auto optimum = credible_optimum(job, tally.best_set, row)) {
    // Half the edges are offered a swap.
    const double swaps = job.parameters.is("rule", "metropolis") ? graph.edge_count() / 2.0 : 0;
    store_mis_estimates(tally, optimum->weight, graph.size() + swaps, row);
  }
}

void run_exact_pca(const sweep::Job& job, store::Row& row) {
  row.set_cell("runs", {});
  row.set_cell("max_steps", {});
  pca::ExactResult exact = pca::solve_exactly(job.problem, job.parameters.real("p"), job.context);
  store_optimum({exact.mis_weight, exact.mis_size}, row);
  row.set("p_mis", exact.p_mis);
  row.set("p_not_mis", exact.p_not_mis);
  row.set("mean_size", exact.mean_size);
  if (job.problem.weighted()) row.set("mean_weight", exact.mean_weight);
  row.set("mean_steps", exact.mean_steps);
  row.set("work_99", pca::work_for_99_percent(exact.p_mis, exact.mean_steps, job.graph().size()));
  if (pca::resolves_limit(job.problem)) row.set("conjecture_holds", exact.conjecture_holds ? 1 : 0);
  row.set("conjecture_ratio", exact.conjecture_ratio);
  store_likeliest("maximal_sets", {std::move(exact.maximal_sets), std::move(exact.probabilities)},
                  row);
}

void run_pca(const sweep::Job& job, store::Row& row) {
  // A parameter that the rule does not use is left empty.
  if (!job.parameters.is("rule", "pca")) row.set_cell("p", {});
  for (const char* column : {"fugacity", "min_steps", "sweeps", "beta_start", "beta_end"})
    row.set_cell(column, {});
  const bool exact = job.parameters.is("method", "exact");
  try {
    exact ? run_exact_pca(job, row) : run_sampled_pca(job, row);
  } catch (const TooLarge& refusal) {
    if (!job.parameters.is("rule", "pca")) throw;
    throw TooLarge(
        fmt::format("{} Try {}.", refusal.what(), exact ? "--method sample" : "--runs 64"));
  }
}

hpc::Cost plan_pca(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const bool automaton = parameters.is("rule", "pca");
  if (parameters.is("method", "exact")) {
    if (!automaton) throw InputError("--method exact is for --rule pca only");
    if (graph.n > pca::most_exact_vertices) return {};
    if (parameters.real("p") == 1 && !pca::resolves_limit(graph.problem())) {
      throw InputError(
          "the limit --p 1 needs each weight to be at least 1e-9 of their mean. Take a --p under "
          "1");
    }
    return {.seconds = 1e-6 * std::pow(2.2, graph.n), .bytes = 200 * std::pow(2.0, graph.n)};
  }
  const std::uint64_t runs = parameters.count("runs");
  const std::uint64_t max_steps = pca_max_steps(parameters, graph.n, graph.edges);
  if (parameters.is("rule", "metropolis")) {
    const pca::Annealing annealing = annealing_of(parameters);
    if (annealing.beta_end < annealing.beta_start) {
      throw InputError(fmt::format("--beta-end {} is under --beta-start {}, which would heat",
                                   annealing.beta_end, annealing.beta_start));
    }
    const double blocks = std::ceil(runs / 512.0);
    return {.seconds = blocks * (annealing.sweeps + 10.0) *
                       pca::metropolis_sweep_seconds(graph.n, graph.edges),
            .bytes = pca::metropolis_bytes(graph.n, graph.edges, 1),
            .ranks = blocks};
  }
  if (!automaton) {
    const std::uint64_t least =
        parameters.is("rule", "glauber") ? parameters.count("min-steps") : 0;
    if (least > max_steps)
      throw InputError("--min-steps is above --max-steps, so no run could end");
    return {.seconds = 1e-8 * runs * (4.0 + least) * (graph.n + graph.edges),
            .bytes = 32.0 * graph.n,
            .ranks = std::ceil(runs / 256.0)};
  }
  const double p = parameters.real("p");
  if (p == 1 && graph.edges > 0) {
    throw InputError(
        "at --p 1 neighbours switch on and off together for ever, so no run can end. Sample at a "
        "smaller p, or take the limit with --method exact --p 1");
  }
  const double steps = std::min(pca::rough_steps(graph.n, graph.edges, p), 1.0 * max_steps);
  return {.seconds = std::ceil(runs / 512.0) * steps * pca::step_seconds(graph.n, graph.edges),
          .bytes = pca::sampler_bytes(graph.n, graph.edges, runs, 1),
          .ranks = std::ceil(1.0 * runs / pca::runs_per_block(graph.n))};
}

std::vector<sweep::Option> pca_options() {
  using sweep::Type;
  constexpr double most = 1e15;
  return {
      {.name = "p",
       .help = "The probability that a free vertex of mean weight activates. With --method exact, "
               "1 is the limit.",
       .fallback = "0.9",
       .bounds = {.low = 0, .high = 1, .excludes_low = true}},
      {.name = "runs",
       .type = Type::count,
       .help = "Independent runs from the empty set.",
       .fallback = "1000",
       .bounds = {1, most},
       .high_only_catches_slips = true},
      {.name = "max-steps",
       .type = Type::count,
       .help = "A run that needs more steps is censored. auto is 1e7 on small graphs, down to 1e4 "
               "on large ones.",
       .fallback = "auto",
       .bounds = {1, most},
       .words = {"auto"},
       .in_table = false,
       .high_only_catches_slips = true},
      {.name = "method",
       .type = Type::choice,
       .help = fmt::format("Sample runs, or solve the Markov chain exactly (up to {} vertices).",
                           pca::most_exact_vertices),
       .fallback = "sample",
       .words = {"sample", "exact"}},
      {.name = "rule",
       .type = Type::choice,
       .help = "The automaton, or a rival: random greedy, Luby's algorithm, Glauber dynamics, "
               "simulated annealing. Weights only score the sets of the first two rivals.",
       .fallback = "pca",
       .words = {"pca", "greedy", "luby", "glauber", "metropolis"}},
      {.name = "fugacity",
       .help = "The odds that Glauber dynamics gives an active vertex of mean weight. auto leaves "
               "about one vacancy, and is the number of vertices without weights.",
       .fallback = "auto",
       .bounds = {.excludes_low = true},
       .words = {"auto"}},
      {.name = "min-steps",
       .type = Type::count,
       .help = "Glauber dynamics ends at its first maximal set after this many steps.",
       .fallback = "0",
       .bounds = {0, most}},
      {.name = "sweeps",
       .type = Type::count,
       .help = "The steps of simulated annealing. Each offers every vertex a flip and half the "
               "edges a swap.",
       .fallback = std::to_string(pca::Annealing().sweeps),
       .bounds = {1, 1e12}},
      {.name = "beta-start",
       .help = "Its first inverse temperature. A vertex of mean weight has the energy -1.",
       .fallback = fmt::to_string(pca::Annealing().beta_start),
       .bounds = {0, 1e12},
       .in_table = false},
      {.name = "beta-end",
       .help = "Its last, to which it rises linearly.",
       .fallback = fmt::to_string(pca::Annealing().beta_end),
       .bounds = {0, 1e12},
       .in_table = false}};
}

std::vector<store::Column> pca_columns() {
  using store::Kind;
  const auto detail = [](const char* name, const char* description, const char* unit = "") {
    return store::Column{name, Kind::real, description, unit, false};
  };
  return {
      {"absorbed", Kind::count, "The runs that reached a maximal set within max_steps."},
      {"p_mis", Kind::real,
       "The probability of ending at a maximum (with weights, heaviest) independent set."},
      {"p_mis_low", Kind::real, "Its 95% Wilson interval, with censored runs as misses: low end."},
      {"p_mis_high", Kind::real, "The high end, with censored runs as hits."},
      detail("p_not_mis", "1 - p_mis of the exact chain, accurate however small it is."),
      {"mean_steps", Kind::real, "The mean number of steps until the set is maximal.", "steps"},
      {"mean_steps_err", Kind::real, "Its standard error.", "steps"},
      detail("mean_steps_low", "If runs were censored, the mean with max_steps for each.", "steps"),
      {"mean_size", Kind::real, "The mean size of the final set."},
      {"mean_weight", Kind::real, "Its mean weight."},
      detail("mean_size_err", "The standard error of mean_size."),
      detail("mean_weight_err", "That of mean_weight."),
      best_size_column(),
      best_weight_column(),
      {"work_99", Kind::real,
       "The expected work of enough runs to find a maximum set with probability 0.99.",
       "site updates"},
      detail("work_99_low", "work_99 at p_mis_high.", "site updates"),
      detail("work_99_high", "work_99 at p_mis_low.", "site updates"),
      {"conjecture_holds", Kind::count,
       "1 if, as p tends to 1, each maximum set is likelier than each other maximal set."},
      detail(
          "conjecture_ratio",
          "The limit of the least likely maximum set's probability over the likeliest other's.")};
}

sweep::Command pca_command() {
  using store::Element;
  sweep::Command command{
      .name = "pca",
      .summary = "Run the probabilistic automaton, by sampling or exactly",
      .description =
          "From the empty set, all vertices update at once: one with an active neighbour becomes "
          "inactive, and any other stays active or activates with probability p. A run ends at a "
          "maximal independent set. A larger p makes a maximum set likelier, but the steps grow "
          "like (1 - p)^-degree, so a dense graph needs a small p.",
      .examples = {"misca pca --graph petersen --p 0.5:0.9:0.1 --runs 1e6",
                   "misca pca --family gnm --n 26 --k 3,4 --instances 100",
                   "misca pca --graph house --method exact --p 0.9,0.999999999,1",
                   "misca pca --graph kings:5x5 --p 0.7 --rule pca,greedy,luby,glauber",
                   "misca pca --family kings --n 135 --rule metropolis --sweeps 30,300,3000"},
      .options = pca_options(),
      .columns = pca_columns(),
      .series = {{"size_histogram/size", Element::integer, "Each size at which a run ended."},
                 {"size_histogram/runs", Element::integer, "The runs that ended at that size."},
                 {"steps_histogram/first", Element::integer,
                  "The fewest steps of each occupied bin. Bins are 1 wide below 1024.", "steps"},
                 {"steps_histogram/last", Element::integer, "The most steps of the bin.", "steps"},
                 {"steps_histogram/runs", Element::integer, "The absorbed runs in the bin."},
                 best_set_series()},
      .plan = plan_pca,
      .run = run_pca};
  append(command.series,
         likeliest_series("maximal_sets", "With the exact method, the maximal sets", "at the end"));
  return command;
}

const Registration pca_registration(pca_command);

}  // namespace
}  // namespace misca::commands
