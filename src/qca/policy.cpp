#include "qca/policy.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::policy {

Driver probe_driver(const Problem& problem, const Driver& driver, double theta) {
  constexpr double fastest_rate = 30;
  const std::vector<double> rates = pulse_of(problem, {}, theta).driver.weights;
  if (rates.empty()) return driver;
  const auto [slowest, fastest] = std::ranges::minmax(rates);
  const double scale = std::min(1 / slowest, fastest_rate / std::max(fastest, 1.0));
  Driver probe{rates, driver.detunings, scale * driver.hopping};
  for (Vertex v = 0; v < problem.size(); ++v) {
    probe.weights[v] = driver.weight(v) * std::max(1.0, scale * rates[v]);
  }
  for (double& detuning : probe.detunings) detuning *= scale;
  return probe;
}

Protocol probe_protocol(const Problem& problem, Protocol protocol) {
  const auto replace = [](double& value, double generic) {
    if (value != 0 && std::isfinite(value)) value = generic;
  };
  protocol.driver = probe_driver(problem, protocol.driver, protocol.theta);
  replace(protocol.theta, 0.7391);
  replace(protocol.t, 1.9021);
  replace(protocol.noise.decay, 0.3679);
  replace(protocol.noise.dephasing, 0.5671);
  return protocol;
}

}  // namespace misca::qca::policy
