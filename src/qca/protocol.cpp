#include "qca/protocol.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "misca/errors.hpp"

namespace misca::qca {

double Driver::strongest_flip() const { return weights.empty() ? 1 : std::ranges::max(weights); }

double Driver::strongest_coupling() const { return std::max(strongest_flip(), std::abs(hopping)); }

double Driver::widest_detuning() const {
  double widest = 0;
  for (const double value : detunings) widest = std::max(widest, std::abs(value));
  return widest;
}

double flip_chance(double angle) { return std::pow(std::sin(angle), 2); }

Pulse pulse_of(const Problem& problem, const Driver& driver, double theta) {
  Pulse pulse{driver, theta};
  if (!problem.weighted() || theta == 0) return pulse;
  pulse.driver.weights.resize(problem.size(), 1);
  for (Vertex v = 0; v < problem.size(); ++v) {
    pulse.driver.weights[v] *= std::pow(theta, problem.relative_weight(v) - 1);
  }
  return pulse;
}

double Protocol::theta_at(std::uint64_t cycle) const {
  return theta * std::pow(static_cast<double>(cycle), -shrinking);
}

Protocol Protocol::restricted_to(std::span<const Vertex> vertices) const {
  const auto part_of = [&]<class ByVertex>(const ByVertex& whole) {
    ByVertex part;
    if (whole.empty()) return part;
    for (const Vertex v : vertices) part.push_back(whole[v]);
    return part;
  };
  Protocol part{theta, t, noise, part_of(initial), measure, {}, shrinking, space, classical};
  part.driver = {part_of(driver.weights), part_of(driver.detunings), driver.hopping};
  return part;
}

std::vector<Vertex> occupied_vertices(const std::string& bits, Vertex size) {
  if (bits.find_first_not_of("01") != std::string::npos) {
    throw InputError(
        fmt::format("the initial configuration '{}' may hold only 0 and 1", base::printable(bits)));
  }
  if (!bits.empty() && bits.size() != size) {
    throw InputError(fmt::format(
        "the initial configuration has {} bits, but the graph has {} vertices", bits.size(), size));
  }
  std::vector<Vertex> occupied;
  for (Vertex v = 0; v < bits.size(); ++v) {
    if (bits[v] == '1') occupied.push_back(v);
  }
  return occupied;
}

std::string bit_string(std::span<const Vertex> occupied, std::size_t size) {
  std::string bits(size, '0');
  for (const Vertex v : occupied) bits[v] = '1';
  return bits;
}

Space space_of(const Graph& graph, const Protocol& protocol) {
  const bool independent = is_independent(graph, occupied_vertices(protocol.initial, graph.size()));
  return independent ? protocol.space : Space::full;
}

bool is_independent(const Graph& graph, std::span<const Vertex> vertices) {
  const auto occupied = [&](Vertex v) { return std::ranges::binary_search(vertices, v); };
  return std::ranges::none_of(
      vertices, [&](Vertex v) { return std::ranges::any_of(graph.neighbours(v), occupied); });
}

}  // namespace misca::qca
