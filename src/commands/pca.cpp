#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "commands/best_set.hpp"
#include "commands/pca_row.hpp"
#include "commands/registry.hpp"
#include "misca/errors.hpp"
#include "pca/exact.hpp"
#include "pca/sample.hpp"

namespace misca::commands {
namespace {

hpc::Cost plan_pca(const sweep::Preview& graph, const sweep::Parameters& parameters) {
  const bool automaton = parameters.is("rule", "pca");
  if (parameters.is("method", "exact")) {
    if (!automaton) throw InputError("--method exact is for --rule pca only");
    if (graph.n > pca::most_exact_vertices) return {};
    return {.seconds = 1e-6 * std::pow(2.2, graph.n), .bytes = 200 * std::pow(2.0, graph.n)};
  }
  const std::uint64_t runs = parameters.count("runs");
  const std::uint64_t max_steps = pca_max_steps(parameters, graph.n, graph.edges);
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
       .help = "The probability that a free vertex activates. With --method exact, 1 is the limit.",
       .fallback = "0.9",
       .bounds = {.low = 0, .high = 1, .excludes_low = true}},
      {.name = "runs",
       .type = Type::count,
       .help = "Independent runs from the empty set.",
       .fallback = "1000",
       .bounds = {1, most}},
      {.name = "max-steps",
       .type = Type::count,
       .help = "A run that needs more steps is censored. auto is 1e7 on small graphs, down to 1e4 "
               "on large ones.",
       .fallback = "auto",
       .bounds = {1, most},
       .words = {"auto"},
       .in_table = false},
      {.name = "method",
       .type = Type::choice,
       .help = fmt::format("Sample runs, or solve the Markov chain exactly (up to {} vertices).",
                           pca::most_exact_vertices),
       .fallback = "sample",
       .words = {"sample", "exact"}},
      {.name = "rule",
       .type = Type::choice,
       .help = "The automaton, or a rival: random greedy, Luby's algorithm, Glauber dynamics.",
       .fallback = "pca",
       .words = {"pca", "greedy", "luby", "glauber"}},
      {.name = "fugacity",
       .help =
           "The weight of an active vertex in Glauber dynamics. auto is the number of vertices.",
       .fallback = "auto",
       .bounds = {.excludes_low = true},
       .words = {"auto"}},
      {.name = "min-steps",
       .type = Type::count,
       .help = "Glauber dynamics ends at its first maximal set after this many steps.",
       .fallback = "0",
       .bounds = {0, most}}};
}

std::vector<store::Column> pca_columns() {
  using store::Kind;
  const auto detail = [](const char* name, const char* description, const char* unit = "") {
    return store::Column{name, Kind::real, description, unit, false};
  };
  return {
      {"absorbed", Kind::count, "The runs that reached a maximal set within max_steps."},
      {"p_mis", Kind::real, "The probability of ending at a maximum independent set."},
      {"p_mis_low", Kind::real, "Its 95% Wilson interval, with censored runs as misses: low end."},
      {"p_mis_high", Kind::real, "The high end, with censored runs as hits."},
      detail("p_not_mis", "1 - p_mis of the exact chain, accurate however small it is."),
      {"mean_steps", Kind::real, "The mean number of steps until the set is maximal.", "steps"},
      {"mean_steps_err", Kind::real, "Its standard error.", "steps"},
      detail("mean_steps_low", "If runs were censored, the mean with max_steps for each.", "steps"),
      {"mean_size", Kind::real, "The mean size of the final set."},
      detail("mean_size_err", "Its standard error."),
      best_size_column(),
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
  return {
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
                   "misca pca --graph kings:5x5 --p 0.7 --rule pca,greedy,luby,glauber"},
      .options = pca_options(),
      .columns = pca_columns(),
      .series = {{"size_histogram/size", Element::integer, "Each size at which a run ended."},
                 {"size_histogram/runs", Element::integer, "The runs that ended at that size."},
                 {"steps_histogram/first", Element::integer,
                  "The fewest steps of each occupied bin. Bins are 1 wide below 1024.", "steps"},
                 {"steps_histogram/last", Element::integer, "The most steps of the bin.", "steps"},
                 {"steps_histogram/runs", Element::integer, "The absorbed runs in the bin."},
                 best_set_series(),
                 {"maximal_sets/bits", Element::text,
                  "With the exact method, each maximal set. Character i is vertex i."},
                 {"maximal_sets/probability", Element::real, "The probability of ending there."}},
      .plan = plan_pca,
      .run = run_pca};
}

const Registration pca_registration(pca_command);

}  // namespace
}  // namespace misca::commands
