#include "misca/pca.hpp"

#include "base/hash.hpp"
#include "graph/operations.hpp"
#include "library/call.hpp"
#include "misca/mis.hpp"
#include "pca/estimates.hpp"
#include "pca/exact.hpp"
#include "pca/sample.hpp"

namespace misca {
namespace {

std::optional<Vertex> proven_mis_size(const Graph& graph) {
  const MisResult search = find_mis(graph);
  if (!search.proven) return {};
  return search.vertices.size();
}

/// The seed that the program derives for the same row.
std::uint64_t seed_of_row(const Graph& graph, const PcaOptions& options) {
  const std::uint64_t of_graph = base::hash_of(options.seed, graph::fingerprint(graph));
  return base::hash_of(base::hash_of(of_graph, std::string("pca")), options.p);
}

}  // namespace

SampledPca sample_pca(const Graph& graph, const PcaOptions& options) {
  library::require(graph.size() > 0, "the graph has no vertices");
  library::require(options.p > 0 && options.p < 1, "p must be above 0 and below 1");
  library::require(options.runs > 0 && options.max_steps != 0U,
                   "runs and max_steps must be at least 1");
  const pca::Runs runs{
      options.runs,
      options.max_steps.value_or(pca::default_max_steps(graph.size(), graph.edge_count())),
      seed_of_row(graph, options)};
  const pca::Tally tally = pca::sample(graph, options.p, runs, library::whole_process());

  const pca::Mean steps = pca::mean_steps(tally);
  SampledPca result{.absorbed = tally.absorbed(),
                    .mis_size = options.mis_size ? options.mis_size : proven_mis_size(graph),
                    .mean_steps = steps.value,
                    .mean_steps_err = steps.error,
                    .mean_size = pca::mean_size(tally).value,
                    .best_set = tally.best_set};
  if (!result.mis_size) return result;
  library::require(tally.best_set.size() <= *result.mis_size,
                   "mis_size is wrong: a run found a larger independent set");
  const auto [p_mis, interval] = pca::mis_probability(tally, *result.mis_size);
  result.p_mis = p_mis;
  result.p_mis_low = interval.low;
  result.p_mis_high = interval.high;
  return result;
}

ExactPca exact_pca(const Graph& graph, double p) {
  library::require(graph.size() > 0, "the graph has no vertices");
  library::require(p > 0 && p <= 1, "p must be above 0 and at most 1");
  const pca::ExactResult exact = pca::solve_exactly(graph, p, library::whole_process());
  return {exact.mis_size, exact.p_mis, exact.mean_steps, exact.mean_size};
}

}  // namespace misca
