#include "qca/methods/mps/footprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "misca/errors.hpp"

namespace misca::qca::mps {

void check_limits(const Problem& problem, const Protocol& protocol) {
  constexpr double longest_stage = 1e4;
  const double rate = 1 + protocol.noise.decay + protocol.noise.dephasing;
  if (protocol.noise.any() && rate * std::max(protocol.t, protocol.theta) > longest_stage) {
    throw InputError(
        fmt::format("with noise, a matrix product state follows a stage only up to "
                    "t (1 + decay + dephasing) = {}",
                    longest_stage));
  }
  if (problem.size() > 0 && problem.size() <= most_vertices) return;
  throw InputError(
      fmt::format("a matrix product state takes 1 to {} vertices, and the graph has {}",
                  most_vertices, problem.size()));
}

Footprint::Footprint(const Sites& sites, Holds holds, Stepping stepping,
                     std::optional<std::uint64_t> bond)
    : bytes_per_square_(100.0 * sites.size()) {
  const auto size = static_cast<double>(sites.size());
  const double ways = independent_sets(sites).width() * (sites.vertices[0] ? 1 : 1.5);
  const double copies = holds == Holds::elements ? 2 : 1;
  // No bond exceeds the number of configurations of half of the sites.
  double most = std::pow(1.6, copies * (size / 2 + 1));
  if (bond) most = std::min<double>(most, *bond);
  bond_ = std::min(10 * std::pow(ways, 1.15 * copies), most);
  for (const tensor::Index sectors : maximal_sets(sites).sectors) {
    // T has a sector for four sets: the two of an element, before and after.
    operator_bytes_ +=
        stepping == Stepping::tdvp ? 30.0 * sectors * sectors : 1000 * std::pow(sectors, 4);
  }
  seconds_per_step_ = 1e-6 * size * bond_ * bond_ * (1 + bond_ / 500) + 1e-8 * operator_bytes_;
  if (stepping != Stepping::skipped_cycles) return;

  // Time follows the mean bond, and memory the largest. A long run correlates distant sites, so
  // that one grows with their number: to 76, 118 and 148 on chains of 17, 51 and 101.
  bond_ = std::min(bond_ * std::max(1.0, 0.6 * std::pow(size, 0.35)), most);
  operator_bytes_ *= 3;  // T is held beside its factors, and once more for each solve.
}

int Footprint::affordable_bond(const hpc::Context& context) const {
  context.require_memory(bytes(), "a matrix product state",
                         "The graph is too wide: the method suits chains, rings and narrow strips. "
                         "A limit on the bond takes less.");
  return std::min(std::sqrt((context.memory - operator_bytes_) / bytes_per_square_) + 1, 1e5);
}

}  // namespace misca::qca::mps
