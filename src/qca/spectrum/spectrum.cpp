#include "qca/spectrum/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/liouvillian/cost.hpp"
#include "qca/methods/liouvillian/stages.hpp"
#include "qca/operators/assembled.hpp"
#include "qca/spectrum/assembled_subject.hpp"
#include "qca/spectrum/driven.hpp"
#include "qca/spectrum/steady_space.hpp"
#include "qca/spectrum/undriven.hpp"

namespace misca::qca::spectrum {
namespace {

/// A cycle that takes about the work of one step of the subject's channel.
Protocol like_one_step(const Subject& subject) {
  Protocol protocol = subject.protocol;
  if (subject.omega) {
    protocol.t = 2;
    protocol.theta = 2 * *subject.omega;
  }
  return protocol;
}

Spectrum analyse_undriven(const Problem& problem, const Subject& subject, const Request& request,
                          const hpc::Context& context) {
  // The start has no coherences and gains none, so dephasing does not touch it.
  const Protocol endless{.initial = subject.protocol.initial, .space = subject.protocol.space};
  liouvillian::require_room(problem.graph(), endless, 0, 0, context,
                            "Its populations alone would take far less.");
  liouvillian::Stages stages(problem, endless, context);
  Spectrum spectrum = undriven_spectrum(stages.space(), subject, request.eigenvalues, context);
  spectrum.solver = "triangular";
  spectrum.eigenvalues.resize(std::min(spectrum.eigenvalues.size(), request.eigenvalues));
  std::vector<double> state = stages.initial();
  stages.run(0, state);
  stages.release();
  describe_steady_state(spectrum, stages.space(), stages.layout(), state, 1e-12, request);
  return spectrum;
}

hpc::Cost matrix_free_cost(const Graph& graph, const Subject& subject, const Request& request) {
  const double steps = request.eigenvalues == 0 ? 100 : 1000;
  const SetCounts space = liouvillian::count_space(graph, subject.protocol);
  if (acts_on_maximal_sets(graph, subject) && !is_undriven(subject)) {
    const double elements = space.maximal * space.maximal;
    return {steps * (1e-5 + 1e-10 * space.sets * elements),
            CycleMap::bytes(graph, space, subject.protocol.driver, {}) +
                sizeof(double) * elements * solver_matrices(subject, request)(elements),
            std::max(1.0, space.maximal / 16), true};
  }
  const Protocol protocol = like_one_step(subject);
  const bool undriven = is_undriven(subject);
  const double spare = undriven ? 0 : solver_matrices(subject, request)(space.sets * space.sets);
  return {(undriven ? 4 : steps) * liouvillian::seconds_per_cycle(graph, space, protocol),
          liouvillian::bytes_to_evolve(graph, space, protocol, spare, 1),
          std::max(1.0, space.sets / 64), true};
}

}  // namespace

void check(const Graph& graph, const Subject& subject) {
  const Protocol& protocol = subject.protocol;
  if (protocol.shrinking != 0) {
    throw InputError(
        "a shrinking theta makes every cycle a different map, so there is no spectrum");
  }
  liouvillian::check_stages(graph, like_one_step(subject));
}

hpc::Cost cost(const Graph& graph, const Subject& subject, const Request& request) {
  hpc::Cost cost = matrix_free_cost(graph, subject, request);
  if (request.solver != Solver::direct || is_undriven(subject)) return cost;
  // A fit to the factors of chains. The run itself asks MUMPS.
  const double elements = assembled_elements(graph, subject);
  const double order = std::pow(liouvillian::count_space(graph, subject.protocol).sets, 2);
  const double factors = subject.omega ? 0.1 * order * order : elements;
  cost.bytes += AssembledLiouvillian::bytes_per_term * elements + sizeof(double) * factors;
  cost.seconds += 3e-11 * std::pow(factors, 1.5);
  return cost;
}

Spectrum analyse(const Problem& problem, const Subject& subject, const Request& request,
                 const hpc::Context& context) {
  check(problem.graph(), subject);
  return (is_undriven(subject) ? analyse_undriven : analyse_driven)(problem, subject, request,
                                                                    context);
}

}  // namespace misca::qca::spectrum
