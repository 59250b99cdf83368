#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/shared_memory.hpp"
#include "qca/methods/exact/mirror.hpp"
#include "qca/methods/exact/orbits.hpp"
#include "qca/methods/exact/populations.hpp"
#include "qca/methods/exact/propagator.hpp"
#include "qca/methods/exact/relaxation_terms.hpp"
#include "qca/methods/exact/row_layout.hpp"
#include "qca/operators/basis.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// One coherent cycle at t = ∞ without noise, T: ρ → relax(WρWᵀ), where ρ is a matrix on the M
/// maximal sets and W is the D × M block of the unitary at those sets.
///
/// A Hermitian ρ is held as the real matrix X = Re ρ + Im ρ, in the gauge of
/// qca/operators/drive.hpp. Every rank holds all of X, and its share of W and of the work.
/// Collective.
class CycleMap {
 public:
  enum class Domain : std::uint8_t {
    all,        ///< A state is any X, by rows.
    reachable,  ///< A state has one coordinate, of the same norm, for each slot of Orbits.
  };

  /// Throws TooLarge before it allocates too much. The context must outlive it.
  CycleMap(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
           Domain domain = Domain::all);

  /// The memory of one rank, apart from the relaxation terms, which depend on more than the counts.
  static double bytes(const Graph& graph, const SetCounts& counts, const Driver& driver,
                      const hpc::Context& context);
  double bytes() const { return fixed_bytes_ + terms_.bytes(); }

  static Orbits orbits_of(const Basis& basis, const Protocol& protocol, Domain domain);

  const Basis& basis() const { return basis_; }
  std::size_t order() const { return basis_.maximal_sets().size(); }  ///< M.
  std::size_t dimension() const { return orbits_.slot_count(); }      ///< Of a state.

  /// The diagonal of ρ after the first relaxation. Its other elements are 0.
  const std::vector<double>& start_populations() const { return start_populations_; }

  PopulationPlace place_of_population(std::size_t m) const;

  const Pulse& pulse() const { return propagator_.pulse(); }

  /// Computes W anew.
  void set_pulse(const Pulse& pulse);

  /// The rounding error of `change` on a unit state.
  double rounding() const { return propagator_.rounding(); }

  /// result = (T − 1)·state.
  void change(std::span<const double> state, std::span<double> result);

 private:
  CycleMap(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
           Domain domain, const SetCounts& counts);

  void fold_displacement();
  void unpack(std::span<const double> state);

  /// These add to the sums of the calling thread. The first leaves its product for other ranks.
  void sum_own_panel(std::size_t panel, double* product);
  void add_terms(std::size_t panel, int rank, const double* product);

  std::size_t panels_in_round() const;
  void sum_panels_alone();
  void sum_panels_in_rounds();

  const hpc::Context& context_;
  double fixed_bytes_;
  Basis basis_;
  std::vector<double> start_populations_;
  Orbits orbits_;
  RowLayout layout_;
  RelaxationTerms terms_;
  Propagator propagator_;
  std::size_t width_;  ///< M, or 2M if W = U + iV is held as [U V].
  Mirror mirror_;      ///< The basis of the rows of length width_ below, and of matrix_.

  std::vector<double> displacement_;  ///< This rank's rows of W − W(θ = 0).
  std::vector<double> matrix_;        ///< X, or [[X, −Xᵀ], [Xᵀ, X]] if W is complex.
  /// Panels of W·matrix_: the last rounds of this rank, where all can read them, or else the last
  /// two of every rank.
  hpc::SharedMemory shared_products_;
  std::vector<double> products_;
  std::vector<std::vector<double>> sums_;  ///< By thread and slot.
};

}  // namespace misca::qca
