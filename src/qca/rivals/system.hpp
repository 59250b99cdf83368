#pragma once

#include <vector>

#include "hpc/cost.hpp"
#include "qca/rivals/hamiltonian.hpp"
#include "qca/statistics.hpp"

// The rivals of the quantum automaton: the adiabatic sweep and QAOA. Both evolve a wave function on
// the independent sets, from the vacuum, by global pulses. So it stays a product over components.
namespace misca::qca::rivals {

/// What a state is worth. The default is that of no vertices.
struct Score {
  double p_mis = 1;
  double p_mis_filled = 1;  ///< After random greedy has made each measured set maximal.
  double mean_size = 0;
  double mean_weight = 0;

  /// Takes in copies of another component.
  void join(const Score& component, std::size_t copies);
};

/// One kind of connected component.
class Component {
 public:
  Component(const Problem& problem, const SetCounts& counts,
            std::vector<std::vector<Vertex>> own_copies, const hpc::Context& context);

  // Collective.
  Score score(const State& state) const;
  Statistics statistics(const State& state, const Readout& readout) const;

  Hamiltonian hamiltonian;
  std::vector<std::vector<Vertex>> copies;  ///< The vertices of each in the whole graph.

 private:
  /// By row.
  struct Prospect {
    double filled;  ///< The probability that random greedy ends in a best set.
    Vertex size;
    bool is_best;
  };
  std::vector<Prospect> prospects_;
};

struct System {
  /// Throws TooLarge, before anything is built, unless `states` wave functions fit besides.
  System(const Problem& problem, double states, const hpc::Context& context);

  Vertex vertices;
  problem::Optimum optimum;
  std::vector<Component> components;  ///< The largest first.
};

/// The cost of a System with so many states, and with so many products by H for each vertex and
/// besides. Not collective.
hpc::Cost system_cost(const Problem& problem, double states, double products_per_vertex,
                      double products);

}  // namespace misca::qca::rivals
