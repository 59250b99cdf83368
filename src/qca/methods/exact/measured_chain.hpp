#pragma once

#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "qca/methods/exact/populations.hpp"
#include "qca/methods/exact/propagator.hpp"
#include "qca/operators/basis.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The cycle at t = ∞ with a measurement after each relaxation: a Markov chain P on the M maximal
/// sets. Each rank computes and keeps some columns of P − 1, so nothing of size D × M is ever held.
/// Collective.
class MeasuredChain {
 public:
  /// Throws TooLarge before it allocates too much. The context must outlive it.
  MeasuredChain(const Problem& problem, const Protocol& protocol, const hpc::Context& context);

  /// The memory of one rank.
  static double bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                      const hpc::Context& context);
  double bytes() const { return bytes_; }

  const Basis& basis() const { return basis_; }
  std::size_t dimension() const { return basis_.maximal_sets().size(); }
  const std::vector<double>& start_populations() const { return start_populations_; }
  static PopulationPlace place_of_population(std::size_t m) { return {m, 1}; }

  const Pulse& pulse() const { return propagator_.pulse(); }

  /// Computes P anew.
  void set_pulse(const Pulse& pulse);

  /// The rounding error of `change` on a unit vector.
  double rounding() const { return propagator_.rounding(); }

  /// result = (P − 1)·populations, with both whole on every rank.
  void change(std::span<const double> populations, std::span<double> result) const;

 private:
  MeasuredChain(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
                const SetCounts& counts);

  void relax_block(hpc::Range block, std::span<Lanes> amplitudes);

  const hpc::Context& context_;
  double bytes_;
  Basis basis_;
  std::vector<double> start_populations_;
  Propagator propagator_;

  hpc::Range blocks_;   ///< This rank's.
  hpc::Range columns_;  ///< Those of its blocks.
  std::vector<double> changes_;
};

}  // namespace misca::qca
