#include "misca/pca.hpp"

#include "library/call.hpp"

namespace misca {

using library::typed;

SampledPca sample_pca(const Graph& graph, const PcaOptions& options) {
  const store::Row row = library::run_command("pca", graph, options.weights,
                                              {{"p", typed(options.p)},
                                               {"runs", typed(options.runs)},
                                               {"rule", options.rule},
                                               {"sweeps", typed(options.sweeps)},
                                               {"max-steps", typed(options.max_steps)},
                                               {"mis-size", typed(options.mis_size)},
                                               {"mis-weight", typed(options.mis_weight)}},
                                              options.seed);
  const auto& best_set = row.series<std::int64_t>("best_set");
  if (options.mis_size && best_set.size() > *options.mis_size) throw InputError(row.text("note"));
  if (options.mis_weight &&
      problem::Optimum{*options.mis_weight}.exceeded_by(row.number("best_weight").value_or(0)))
    throw InputError(row.text("note"));
  return {.absorbed = row.index("absorbed"),
          .mis_size = row.number("mis_size"),
          .p_mis = row.number("p_mis"),
          .p_mis_low = row.number("p_mis_low"),
          .p_mis_high = row.number("p_mis_high"),
          .mean_steps = row.number("mean_steps"),
          .mean_steps_err = row.number("mean_steps_err"),
          .mean_size = row.number("mean_size"),
          .best_set = {best_set.begin(), best_set.end()},
          .mis_weight = row.number("mis_weight"),
          .mean_weight = row.number("mean_weight")};
}

ExactPca exact_pca(const Graph& graph, double p) { return exact_pca(graph, p, {}); }

ExactPca exact_pca(const Graph& graph, double p, const std::vector<double>& weights) {
  const store::Row row =
      library::run_command("pca", graph, weights, {{"p", typed(p)}, {"method", "exact"}});
  const auto real = [&](const char* column) { return std::get<double>(row.cell(column)); };
  return {static_cast<Vertex>(row.index("mis_size")),
          real("p_mis"),
          real("mean_steps"),
          real("mean_size"),
          real("mis_weight"),
          real("mean_weight")};
}

}  // namespace misca
