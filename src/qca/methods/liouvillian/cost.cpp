#include "qca/methods/liouvillian/cost.hpp"

#include <fmt/core.h>
#include <petscsys.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "misca/errors.hpp"

namespace misca::qca::liouvillian {
namespace {

/// One density matrix on this many configurations takes 8 TB.
constexpr double most_configurations = 1 << 20;

}  // namespace

void check_stages(const Graph& graph, const Protocol& protocol) {
  if (protocol.noise.any() && !(products_per_cycle(graph, protocol) < 1e8)) {
    throw InputError(
        "the time or a noise rate is too large: one cycle would take over 1e8 products with the "
        "Liouvillian");
  }
}

double relaxation_time(const Graph& graph, const Protocol& protocol) {
  if (protocol.noise.any()) return protocol.t;
  // An element passes through at most 2N jumps, and waits for each at a rate of ½ or more. The
  // chance that this takes longer than 100 + 8N is under 10⁻¹⁷ for every N.
  return std::min(protocol.t, 100.0 + 8.0 * graph.size());
}

SetCounts count_space(const Graph& graph, const Protocol& protocol) {
  if (space_of(graph, protocol) == Space::independent) return count_sets(graph);
  const double vertices = std::min<double>(graph.size(), 64);
  const double sets = std::exp2(vertices);
  return {.sets = sets, .steps = sets * vertices / 2, .complete = vertices == graph.size()};
}

double bytes_to_evolve(const Graph& graph, const SetCounts& space, const Protocol& protocol,
                       double spare, int ranks) {
  constexpr double bytes_per_flip = 500;  // of the operators, which every rank holds
  // The state, the workspace, the commutator with a complex drive, and the rows of other ranks.
  const double matrices =
      4 + (protocol.driver.is_real() ? 0 : 1) + spare + (ranks > 1 ? std::log2(ranks) / 8 : 0);
  const double hops = protocol.driver.hopping == 0 ? 0 : graph.max_degree() * space.steps / 4;
  return matrices * sizeof(double) * space.sets * std::ceil(space.sets / ranks) +
         bytes_per_flip * (space.steps + hops);
}

double products_per_cycle(const Graph& graph, const Protocol& protocol) {
  const double rate = graph.size() * (1 + protocol.noise.decay + protocol.noise.dephasing);
  const double decays = rate * relaxation_time(graph, protocol);
  return 30 + 6 * std::sqrt(decays) + decays / 10 + 3 * rate * protocol.theta;
}

double updates_per_cycle(const Graph& graph, const SetCounts& space, const Protocol& protocol) {
  return products_per_cycle(graph, protocol) * (1000 + space.sets * space.sets);
}

double seconds_per_cycle(const Graph& graph, const SetCounts& space, const Protocol& protocol) {
  return 1e-9 * updates_per_cycle(graph, space, protocol);
}

double require_room(const Graph& graph, const Protocol& protocol, double spare, double taken,
                    const hpc::Context& context, std::string_view advice) {
  const SetCounts space = count_space(graph, protocol);
  const std::string what =
      fmt::format("the Liouvillian on {}{:.7g} {}", space.complete ? "" : "at least ", space.sets,
                  space_of(graph, protocol) == Space::full ? "configurations" : "independent sets");
  const double bytes = taken + bytes_to_evolve(graph, space, protocol, spare, context.team.size());
  context.require_memory(bytes, what, advice);
  if (space.sets > most_configurations)
    throw TooLarge(fmt::format("{} is too large. {}", what, advice));
  return bytes;
}

void require_petsc_indices(double order) {
  if (order * order <= static_cast<double>(std::numeric_limits<PetscInt>::max())) return;
  throw TooLarge(
      fmt::format("a matrix of order {} has more elements than this PETSc can number", order));
}

void require_assembly(double order, double terms, const hpc::Team& team) {
  if (order < 0x1p16 &&
      terms / team.size() <= static_cast<double>(std::numeric_limits<PetscInt>::max()))
    return;
  throw TooLarge(fmt::format("the assembled operator has {:.2g} terms, too many to number", terms));
}

}  // namespace misca::qca::liouvillian
