#include "misca/rivals.hpp"

#include <fmt/ranges.h>

#include "library/call.hpp"

namespace misca {
namespace {

RivalResult rival_result(const store::Row& row) {
  return {row.number("p_mis"), row.number("p_mis_filled"), library::state_summary(row),
          row.text("note")};
}

}  // namespace

AnnealResult anneal(const Graph& graph, const AnnealOptions& options) {
  using library::typed;
  const store::Row row = library::run_command("anneal", graph, options.weights,
                                              {{"t", typed(options.t)},
                                               {"delta-start", typed(options.delta_start)},
                                               {"delta-end", typed(options.delta_end)},
                                               {"ramp", typed(options.ramp)},
                                               {"gap", typed(options.gap)},
                                               {"shots", typed(options.shots)}},
                                              options.seed);
  return {rival_result(row), row.number("p_mis_err"), row.number("min_gap")};
}

QaoaResult run_qaoa(const Graph& graph, const QaoaOptions& options) {
  using library::typed;
  const store::Row row = library::run_command("qaoa", graph, options.weights,
                                              {{"angles", typed(fmt::join(options.angles, ","))},
                                               {"layers", typed(options.layers)},
                                               {"shots", typed(options.shots)}},
                                              options.seed);
  return {rival_result(row), row.series<double>("angles")};
}

}  // namespace misca
