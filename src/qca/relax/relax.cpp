#include "qca/relax/relax.hpp"

#include <cmath>

#include "misca/errors.hpp"
#include "qca/protocol.hpp"
#include "qca/relax/chains.hpp"
#include "qca/relax/methods.hpp"

namespace misca::qca::relax {
namespace {

constexpr double automatic_exact_seconds = 120;

}  // namespace

bool can_sample(const Request& request) { return request.decay == 0 || std::isfinite(request.t); }

void check(const Request& request, Vertex size) {
  occupied_vertices(request.initial, size);
  if (request.method == Method::sample && !can_sample(request)) {
    throw InputError(
        "a sampled run with --decay never ends: give a finite --t, or use --method exact");
  }
}

Cost cost(const Request& request, Vertex size, double edges, Vertex component, double sets) {
  const bool pumps = only_pumps(request);
  const double seconds = sets * seconds_per_state(component, request);
  if (request.method == Method::exact || !can_sample(request) ||
      (request.method == Method::automatic && seconds <= automatic_exact_seconds)) {
    return {1e-3 + seconds, sets * (pumps ? 3.0 * component : 900), 1 + sets / (pumps ? 2e5 : 2e4)};
  }
  const auto runs = static_cast<double>(request.runs);
  const double jumps = size * (1 + (request.decay > 0 ? request.decay * request.t : 0));
  return {runs * jumps * (3e-8 + 1e-8 * edges / (size + 1)), 32.0 * size, runs};
}

Result run(const Graph& graph, const Request& request, const hpc::Context& context) {
  check(request, graph.size());
  if (request.method == Method::sample) return run_sampled(graph, request, context);
  if (request.method == Method::exact || !can_sample(request)) {
    return run_exact(graph, request, std::numeric_limits<double>::infinity(), context);
  }
  try {
    return run_exact(graph, request, automatic_exact_seconds, context);
  } catch (const TooLarge&) {
    return run_sampled(graph, request, context);
  }
}

}  // namespace misca::qca::relax
