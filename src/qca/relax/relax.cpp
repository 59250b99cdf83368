#include "qca/relax/relax.hpp"

#include <cmath>

#include "misca/errors.hpp"
#include "qca/policy.hpp"
#include "qca/relax/methods.hpp"

namespace misca::qca::relax {

bool can_sample(const Request& request) { return request.decay == 0 || std::isfinite(request.t); }

hpc::Cost cost(const Request& request, Vertex size, double edges, Vertex component, double sets) {
  const bool pumps = only_pumps(request);
  const double seconds = sets * seconds_per_state(component, request);
  if (request.method == Method::exact || !can_sample(request) ||
      (request.method == Method::automatic && seconds <= policy::seconds_for_exact_relaxation)) {
    return {1e-3 + seconds, sets * (pumps ? 3.0 * component : 900), 1 + sets / (pumps ? 2e5 : 2e4),
            true};
  }
  const auto runs = static_cast<double>(request.runs);
  const double jumps = size * (1 + (request.decay > 0 ? request.decay * request.t : 0));
  return {runs * jumps * (3e-8 + 1e-8 * edges / (size + 1)), 32.0 * size, runs,
          request.method == Method::automatic};
}

Result run(const Problem& problem, const Request& request, const hpc::Context& context) {
  if (request.method == Method::mps) return run_mps(problem, request, context);
  if (request.method == Method::sample) return run_sampled(problem, request, context);
  if (request.method == Method::exact || !can_sample(request)) {
    return run_exact(problem, request, std::numeric_limits<double>::infinity(), context);
  }
  try {
    return run_exact(problem, request, policy::seconds_for_exact_relaxation, context);
  } catch (const TooLarge&) {
    return run_sampled(problem, request, context);
  }
}

}  // namespace misca::qca::relax
