#include "misca/qca.hpp"

#include <cmath>
#include <mutex>

#include "hpc/petsc.hpp"
#include "library/call.hpp"
#include "qca/methods/exact/exact.hpp"

namespace misca {

QcaResult run_qca(const Graph& graph, const QcaOptions& options) {
  library::require(graph.size() > 0, "the graph has no vertices");
  library::require(options.theta >= 0 && std::isfinite(options.theta),
                   "theta must be finite and not negative");
  library::require(options.target > 0 && options.target < 1, "target must be above 0 and below 1");

  static std::mutex petsc_is_not_thread_safe;
  const std::scoped_lock turn(petsc_is_not_thread_safe);
  hpc::start_petsc_as_guest();
  const qca::Outcome outcome =
      qca::run_exact(graph, {.theta = options.theta, .measure = options.measure},
                     {options.cycles, options.target}, library::whole_process());

  QcaResult result{.mis_size = outcome.mis_size,
                   .cycles = outcome.cycles,
                   .p_mis = outcome.p_mis,
                   .p_mis_err = outcome.p_mis_err,
                   .cycles_to_target = outcome.cycles_to_target,
                   .never_reaches_target = outcome.never_reaches_target,
                   .p_mis_peak = outcome.p_mis_peak,
                   .p_mis_limit = outcome.p_mis_limit,
                   .note = outcome.note};
  for (std::size_t i = 0; i < outcome.curve.cycles.size(); ++i) {
    result.curve.push_back(
        {static_cast<std::uint64_t>(outcome.curve.cycles[i]), outcome.curve.p_mis[i]});
  }
  return result;
}

}  // namespace misca
