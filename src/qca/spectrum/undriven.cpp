#include "qca/spectrum/undriven.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "qca/operators/equation.hpp"

namespace misca::qca::spectrum {
namespace {

std::size_t differing_vertices(std::span<const Vertex> a, std::span<const Vertex> b) {
  const auto shared =
      std::ranges::count_if(a, [&](Vertex v) { return std::ranges::binary_search(b, v); });
  return a.size() + b.size() - 2 * shared;
}

/// How many elements (a, b) decay at each rate: half of the jumps that can leave a or b, and of
/// the dephasing of each vertex in which they differ. Measured coherences are left out.
std::map<double, std::uint64_t> count_decay_rates(const Configurations& space,
                                                  const Protocol& protocol,
                                                  const hpc::Context& context) {
  std::vector<std::size_t> exits(space.size());
  for (const auto& jump : master_equation(space, {}, {}, {.dissipation = 1}).jumps) {
    for (const auto& transition : jump.map) ++exits[transition.from];
  }
  const double dephasing = protocol.noise.dephasing;
  const std::size_t span = 2 * std::ranges::max(exits) + 1;
  std::size_t farthest = 0;
  std::vector<std::vector<Vertex>> members;
  for (std::size_t a = 0; a < space.size(); ++a)
    farthest =
        std::max(farthest, 2 * members.emplace_back(space.basis().members(space.set(a))).size());
  std::vector<std::uint64_t> counts((farthest + 1) * span);  // by distance and exits
  for (std::size_t a = 0; a < space.size(); ++a) {
    context.poll();
    const hpc::Range columns = context.team.part(space.size());
    for (std::size_t b = columns.begin; b < columns.end; ++b) {
      if (protocol.measure && a != b) continue;
      const std::size_t distance = dephasing > 0 ? differing_vertices(members[a], members[b]) : 0;
      ++counts[distance * span + exits[a] + exits[b]];
    }
  }
  context.team.sum(counts);
  std::map<double, std::uint64_t> rates;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const auto [distance, jumps] = std::pair(k / span, k % span);
    if (counts[k] > 0) rates[(jumps + dephasing * distance) / 2] += counts[k];
  }
  return rates;
}

}  // namespace

bool is_undriven(const Subject& subject) {
  const Protocol& protocol = subject.protocol;
  if (protocol.noise.decay > 0) return false;
  return subject.omega ? *subject.omega == 0 : protocol.theta == 0 && protocol.t > 0;
}

Spectrum undriven_spectrum(const Configurations& space, const Subject& subject,
                           std::size_t eigenvalues, const hpc::Context& context) {
  const std::map<double, std::uint64_t> rates = count_decay_rates(space, subject.protocol, context);
  const double t = subject.protocol.t;
  Spectrum spectrum;
  spectrum.optimum = space.basis().optimum();
  spectrum.steady_dim = rates.at(0);
  spectrum.eigenvalues.push_back({subject.omega ? 0.0 : 1.0});
  for (const auto& [rate, count] : rates) {
    if (rate == 0) continue;
    if (!spectrum.gap) {
      spectrum.gap = subject.omega ? rate : -std::expm1(-rate * t);
      spectrum.gap_error = 0;
    }
    const double value = subject.omega ? -rate : std::exp(-rate * t);
    const double last = spectrum.eigenvalues.back().value.real();
    const bool is_new = std::abs(value - last) > 1e-14 * std::abs(last);
    if (is_new && spectrum.eigenvalues.size() < eigenvalues)
      spectrum.eigenvalues.push_back({value});
  }
  return spectrum;
}

}  // namespace misca::qca::spectrum
