#pragma once

#include <span>
#include <utility>
#include <vector>

#include "hpc/context.hpp"
#include "qca/methods/exact/populations.hpp"

namespace misca::qca {

/// The cycle of the classical twin, a Markov chain P on the M maximal sets: a coin empties each
/// occupied vertex with the probability sin² of its angle, and the set relaxes. P is never stored.
/// Each product passes twice through the basis, and every rank computes all of it.
class TwinChain {
 public:
  /// Throws TooLarge before it allocates too much.
  TwinChain(const Problem& problem, const Protocol& protocol, const hpc::Context& context);

  static double bytes(const SetCounts& counts);
  double bytes() const { return bytes(counts_); }

  const Basis& basis() const { return basis_; }
  std::size_t dimension() const { return basis_.maximal_sets().size(); }
  std::vector<double> start_populations() const { return relaxed_populations(basis_, initial_); }
  static PopulationPlace place_of_population(std::size_t m) { return {m, 1}; }

  const Pulse& pulse() const { return pulse_; }
  void set_pulse(const Pulse& pulse) { pulse_ = pulse; }
  /// The rounding error of `change` on a unit vector.
  double rounding() const;

  /// result = (P − 1)·populations.
  void change(std::span<const double> populations, std::span<double> result) const;

 private:
  SetCounts counts_;
  Basis basis_;
  std::string initial_;
  Pulse pulse_;
  std::vector<std::vector<std::pair<SetIndex, SetIndex>>> steps_by_vertex_;  ///< (s, s + v).
};

}  // namespace misca::qca
