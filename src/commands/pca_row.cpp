#include "commands/pca_row.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/hash.hpp"
#include "commands/best_set.hpp"
#include "pca/estimates.hpp"
#include "pca/exact.hpp"
#include "pca/rivals.hpp"
#include "pca/sample.hpp"

namespace misca::commands {
namespace {

/// The Glauber dynamics of a row. A fugacity of N leaves about one vacancy at a time.
pca::Glauber glauber_of(const sweep::Parameters& parameters, Vertex n) {
  return {parameters.is("fugacity", "auto") ? std::max(1.0, 1.0 * n) : parameters.real("fugacity"),
          parameters.count("min-steps")};
}

/// Makes the runs of the row's rule, and fills in the parameters that it uses.
pca::Tally sample_rule(const sweep::Job& job, std::uint64_t max_steps, store::Row& row) {
  const std::string& rule = job.parameters.text("rule");
  pca::Runs runs{job.parameters.count("runs"), max_steps, base::hash_of(job.seed, rule)};
  if (rule == "greedy") return pca::sample_greedy(job.graph(), runs, job.context);
  if (rule == "luby") return pca::sample_luby(job.graph(), runs, job.context);
  if (rule == "glauber") {
    const pca::Glauber glauber = glauber_of(job.parameters, job.graph().size());
    row.set("fugacity", glauber.fugacity);
    row.set("min_steps", glauber.min_steps);
    runs.seed = base::hash_of(runs.seed, glauber.fugacity, glauber.min_steps);
    return pca::sample_glauber(job.graph(), glauber, runs, job.context);
  }
  runs.seed = base::hash_of(runs.seed, job.parameters.real("p"));
  return pca::sample(job.graph(), job.parameters.real("p"), runs, job.context);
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

void store_mis_estimates(const pca::Tally& tally, Vertex mis_size, Vertex n, store::Row& row) {
  const auto [p_mis, interval] = pca::mis_probability(tally, mis_size);
  row.set("p_mis", p_mis);
  row.set("p_mis_low", interval.low);
  row.set("p_mis_high", interval.high);
  const std::optional<double> steps = pca::mean_steps(tally).value;
  if (!p_mis || !steps) return;
  row.set("work_99_low", pca::work_for_99_percent(interval.high, *steps, n));
  if (*p_mis == 0) return;
  row.set("work_99", pca::work_for_99_percent(*p_mis, *steps, n));
  row.set("work_99_high", pca::work_for_99_percent(interval.low, *steps, n));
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
  store_histograms(tally, row);
  if (tally.absorbed() > 0) store_best_set(tally.best_set, row);
  if (tally.censored > 0) {
    row.set("mean_steps_low", pca::mean_steps_made(tally, max_steps));
    row.flag(store::Status::censored,
             fmt::format("{} of {} runs had not ended after {} steps, so only bounds are given. {}",
                         tally.censored, job.parameters.count("runs"), max_steps,
                         censoring_advice(job)));
  }
  if (!job.context.team.leads()) return;
  if (const std::optional<Vertex> mis_size = credible_mis_size(job, tally.best_set.size(), row)) {
    store_mis_estimates(tally, *mis_size, graph.size(), row);
  }
}

void run_exact_pca(const sweep::Job& job, store::Row& row) {
  row.set_cell("runs", {});
  row.set_cell("max_steps", {});
  pca::ExactResult exact = pca::solve_exactly(job.graph(), job.parameters.real("p"), job.context);
  row.set("mis_size", exact.mis_size);
  row.set("p_mis", exact.p_mis);
  row.set("p_not_mis", exact.p_not_mis);
  row.set("mean_size", exact.mean_size);
  row.set("mean_steps", exact.mean_steps);
  row.set("work_99", pca::work_for_99_percent(exact.p_mis, exact.mean_steps, job.graph().size()));
  row.set("conjecture_holds", exact.conjecture_holds ? 1 : 0);
  row.set("conjecture_ratio", exact.conjecture_ratio);
  std::vector<std::string> bits;
  std::vector<double> probabilities;
  for (pca::MaximalSet& set : exact.maximal_sets) {
    bits.push_back(std::move(set.bits));
    probabilities.push_back(set.probability);
  }
  row.set_series("maximal_sets/bits", std::move(bits));
  row.set_series("maximal_sets/probability", std::move(probabilities));
}

}  // namespace

std::uint64_t pca_max_steps(const sweep::Parameters& parameters, Vertex n, double edges) {
  if (!parameters.is("max-steps", "auto")) return parameters.count("max-steps");
  const bool glauber = parameters.is("rule", "glauber");
  // A step of one Glauber run takes about as long as a step of 512 runs of the automaton.
  return glauber ? pca::default_max_steps(n, edges) / 100 + parameters.count("min-steps")
                 : pca::default_max_steps(n, edges);
}

void run_pca(const sweep::Job& job, store::Row& row) {
  // A parameter that the rule does not use is left empty.
  if (!job.parameters.is("rule", "pca")) row.set_cell("p", {});
  row.set_cell("fugacity", {});
  row.set_cell("min_steps", {});
  job.parameters.is("method", "exact") ? run_exact_pca(job, row) : run_sampled_pca(job, row);
}

}  // namespace misca::commands
