#include "qca/methods/liouvillian/precise_stages.hpp"

#include <memory>

#include "qca/methods/liouvillian/cost.hpp"
#include "qca/operators/assembled.hpp"
#include "qca/operators/equation.hpp"

namespace misca::qca::liouvillian {

linalg::PreciseOperator precise_stages(const Problem& problem, const Protocol& protocol) {
  const Configurations space(problem, space_of(problem.graph(), protocol));
  const std::size_t order = space.size();
  const Driver driver = pulse_of(problem, protocol.driver, protocol.theta).driver;
  const auto stage = [&](Mixture mixture, double time) {
    const Lindbladian equation = master_equation(space, driver, protocol.noise, mixture);
    return std::make_shared<linalg::PreciseExponential>(
        AssembledLiouvillian(equation, order).rows({0, order}), time);
  };
  const auto drive = stage({.drive = 1}, protocol.theta);
  const auto relaxation = stage({.dissipation = 1}, relaxation_time(problem.graph(), protocol));
  const auto change = [=, measure = protocol.measure](const linalg::PreciseVector& x) {
    linalg::PreciseVector y = x;
    drive->apply(y);
    relaxation->apply(y);
    for (std::size_t k = 0; k < y.size(); ++k)
      y[k] = measure && k % (order + 1) != 0 ? -x[k] : y[k] - x[k];
    return y;
  };
  return {order * order, drive->rounding() + relaxation->rounding(), change};
}

double precise_stage_operations(const Graph& graph, const Protocol& protocol) {
  const SetCounts space = count_space(graph, protocol);
  const double rate = graph.size() * (1 + protocol.noise.decay + protocol.noise.dephasing);
  const double relaxing =
      linalg::PreciseExponential::products(rate * relaxation_time(graph, protocol));
  const double driving = linalg::PreciseExponential::products(2 * rate * protocol.theta);
  return 2 * relaxing * space.sets * space.sets +
         driving * AssembledLiouvillian::terms(graph, space, protocol);
}

}  // namespace misca::qca::liouvillian
