#include "misca/qca.hpp"

#include <cmath>

#include "library/call.hpp"

namespace misca {

QcaResult run_qca(const Graph& graph, const QcaOptions& options) {
  using library::typed;
  const store::Row row = library::run_command("qca", graph, options.weights,
                                              {{"method", options.method},
                                               {"theta", typed(options.theta)},
                                               {"target", typed(options.target)},
                                               {"cycles", typed(options.cycles)},
                                               {"measure", typed(options.measure)},
                                               {"classical", typed(options.classical)},
                                               {"driver", options.driver},
                                               {"strength", typed(options.strength)},
                                               {"t", typed(options.t)},
                                               {"decay", typed(options.decay)},
                                               {"dephasing", typed(options.dephasing)},
                                               {"trajectories", typed(options.trajectories)},
                                               {"cutoff", typed(options.cutoff)},
                                               {"bond", typed(options.bond)},
                                               {"shots", typed(options.shots)}},
                                              options.seed);
  QcaResult result{.mis_size = static_cast<Vertex>(row.number("mis_size").value_or(0)),
                   .cycles = row.number("cycles"),
                   .p_mis = row.number("p_mis"),
                   .p_mis_err = row.number("p_mis_err"),
                   .cycles_to_target = row.number("cycles_to_target"),
                   .p_mis_peak = row.number("p_mis_peak"),
                   .p_mis_limit = row.number("p_mis_limit"),
                   .note = row.text("note"),
                   .mis_weight = row.number("mis_weight"),
                   .state = library::state_summary(row),
                   .status = std::string(name_of(row.status()))};
  // Unless it was asked for one cycle, a row that leaves the question open is not ok.
  const bool decided =
      options.cycles
          ? result.p_mis_peak && *result.p_mis_peak + result.p_mis_err.value_or(0) < options.target
          : row.status() == store::Status::ok;
  result.never_reaches_target = decided && !result.cycles_to_target;
  const auto& cycles = row.series<std::int64_t>("curve/cycle");
  const auto& p_mis = row.series<double>("curve/p_mis");
  for (std::size_t i = 0; i < p_mis.size(); ++i) {
    if (std::isnan(p_mis[i])) continue;
    result.curve.push_back({static_cast<std::uint64_t>(cycles[i]), p_mis[i]});
  }
  return result;
}

}  // namespace misca
