#include "qca/operators/drivers.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "misca/errors.hpp"

namespace misca::qca {
namespace {

/// Vertices that block many others are emptied more often.
std::vector<double> relative_degrees(const Graph& graph) {
  const double mean = 1 + 2 * static_cast<double>(graph.edge_count()) / graph.size();
  std::vector<double> values(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) values[v] = (1 + graph.degree(v)) / mean;
  return values;
}

/// Steps of the golden ratio keep all values in (−1, 1) well apart, so no two vertices are alike.
/// Even steps would give two pairs of twins the same difference, and so a joint dark state. After
/// the exponential no two sets of one size have the same sum (Lindemann–Weierstrass).
std::vector<double> golden_sequence(const Graph& graph) {
  std::vector<double> values(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    values[v] = 2 * std::expm1(std::fmod((v + 1) * std::numbers::phi, 1.0)) / std::expm1(1.0) - 1;
  }
  return values;
}

/// Hopping pulls the states of twins apart, and it takes wider detunings to mix them again.
std::vector<double> wide_golden_sequence(const Graph& graph) {
  std::vector<double> values = golden_sequence(graph);
  for (double& value : values) value *= 2;
  return values;
}

void add_nothing(double /*strength*/, std::span<const double> /*values*/, Protocol& /*protocol*/) {}

void add_weights(double strength, std::span<const double> values, Protocol& protocol) {
  for (const double value : values) {
    const double weight = std::pow(value, strength);
    if (!(value > 0 && weight <= 1e3)) {
      throw InputError("the weighted driver needs site values above 0, and weights up to 1000");
    }
    protocol.driver.weights.push_back(weight);
  }
}

void add_detunings(double strength, std::span<const double> values, Protocol& protocol) {
  for (const double value : values) protocol.driver.detunings.push_back(strength * value);
}

void add_hopping(double strength, std::span<const double> /*values*/, Protocol& protocol) {
  protocol.driver.hopping = strength;
}

void add_hopping_and_detunings(double strength, std::span<const double> values,
                               Protocol& protocol) {
  add_hopping(strength, values, protocol);
  add_detunings(strength, values, protocol);
}

void add_shrinking(double strength, std::span<const double> /*values*/, Protocol& protocol) {
  protocol.shrinking = strength;
}

}  // namespace

std::span<const NamedDriver> named_drivers() {
  static constexpr std::array<NamedDriver, 6> all{{
      {"pxp", "the plain drive", 0, nullptr, add_nothing},
      {"weighted", "flips weighted by x^s, with x = (degree + 1)/(its mean)", 1, relative_degrees,
       add_weights},
      {"detuned", "detunings s*x, with x spread over (-1, 1)", 1, golden_sequence, add_detunings},
      {"hopping", "hops of amplitude s to a free neighbour", 1, nullptr, add_hopping},
      {"mixed", "detuned and hopping together, with x spread over (-2, 2)", 12,
       wide_golden_sequence, add_hopping_and_detunings},
      {"shrinking", "the angle theta/r^s in cycle r", 0.25, nullptr, add_shrinking},
  }};
  return all;
}

}  // namespace misca::qca
