#include "qca/spectrum/confirmation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"
#include "qca/policy.hpp"
#include "qca/spectrum/steady_space.hpp"

namespace misca::qca::spectrum {
namespace {

/// Whether the sizes of the values, and 0, are each equal or well apart, and none is large. A
/// driver with other numbers can have slow modes at any angle.
bool is_well_scaled(std::vector<double> values) {
  for (double& value : values) value = std::abs(value);
  values.push_back(0);
  std::ranges::sort(values);
  const auto close = [](double a, double b) { return a != b && b - a < 1e-2; };
  return values.back() < 1e2 && std::ranges::adjacent_find(values, close) == values.end();
}

}  // namespace

void confirm_steady_count(const Problem& problem, const Subject& subject, std::uint64_t count,
                          const SpareMatrices& spare, const hpc::Context& context) {
  if (count == 1) return;  // Every channel has one.
  Subject generic{policy::probe_protocol(problem, subject.protocol), subject.omega};
  if (generic.omega.value_or(0) != 0) generic.omega = policy::generic_omega;
  const Driver driver = pulse_of(problem, subject.protocol.driver, subject.protocol.theta).driver;
  if (is_well_scaled(driver.weights) && is_well_scaled(driver.detunings) &&
      is_well_scaled({driver.hopping})) {
    generic.protocol.driver = driver;
    Channel channel = make_channel(problem.graph(), generic, spare, context);
    settle(channel, channel.start);
    if (SteadySpace(channel, channel.start, context).dimension() == count) return;
  }
  throw Unconverged(fmt::format(
      "{} modes are steady within rounding errors, but some may only decay too slowly to see",
      count));
}

}  // namespace misca::qca::spectrum
