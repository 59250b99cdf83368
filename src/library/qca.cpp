#include "misca/qca.hpp"

#include "library/call.hpp"

namespace misca {

QcaResult run_qca(const Graph& graph, const QcaOptions& options) {
  using library::typed;
  const store::Row row = library::run_command("qca", graph, options.weights,
                                              {{"method", "exact"},
                                               {"theta", typed(options.theta)},
                                               {"target", typed(options.target)},
                                               {"cycles", typed(options.cycles)},
                                               {"measure", typed(options.measure)}});
  QcaResult result{.mis_size = static_cast<Vertex>(row.index("mis_size")),
                   .cycles = row.number("cycles"),
                   .p_mis = row.number("p_mis"),
                   .p_mis_err = row.number("p_mis_err"),
                   .cycles_to_target = row.number("cycles_to_target"),
                   .p_mis_peak = row.number("p_mis_peak"),
                   .p_mis_limit = row.number("p_mis_limit"),
                   .note = row.text("note"),
                   .mis_weight = std::get<double>(row.cell("mis_weight"))};
  // Unless it was asked for one cycle, a row that leaves the question open is not ok.
  const bool decided =
      options.cycles
          ? result.p_mis_peak && *result.p_mis_peak + result.p_mis_err.value_or(0) < options.target
          : row.status() == store::Status::ok;
  result.never_reaches_target = decided && !result.cycles_to_target;
  const auto& cycles = row.series<std::int64_t>("curve/cycle");
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    result.curve.push_back(
        {static_cast<std::uint64_t>(cycles[i]), row.series<double>("curve/p_mis")[i]});
  }
  return result;
}

}  // namespace misca
