#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <vector>

#include "qca/methods/sparse/set_table.hpp"
#include "qca/operators/amplitude.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::sparse {

inline constexpr SetId sets_between_watches = 1024;

/// The unitary stage on a list of sets that grows as the state spreads, in the gauge of Drive.
///
/// A set is *opened* once it could pass more than a tolerance on to a neighbour. Its neighbours
/// then join the list, and its couplings to them act in both directions. The Hamiltonian is thus
/// cut but stays Hermitian, and sets that a symmetry exchanges are treated alike.
template <class Amplitude>
class ListDrive {
 public:
  /// `watch` is called now and then while the list grows, and may throw.
  ListDrive(const Graph& graph, const Blockade& blockade, std::function<void()> watch);

  void clear();
  /// Adds a set that is not yet in the list.
  void add(Bits set, Amplitude amplitude);

  /// Applies e^{−iH·time}, once after clear(). Returns an upper estimate of the probability that
  /// would have left the list.
  double evolve(const Driver& driver, double time, double tolerance);

  SetId size() const { return sets_.size(); }
  Bits set(SetId id) const { return sets_[id]; }
  Amplitude amplitude(SetId id) const { return psi_[id]; }
  double bytes() const;

 private:
  /// A flip or a hop. The strength of a flip is negative if it empties a vertex.
  struct Coupling {
    SetId from;
    SetId to;
    double strength;
  };

  /// Flips and hops are opened apart, as their strengths may differ widely.
  struct Moves {
    std::vector<Coupling> couplings;
    std::vector<std::uint8_t> opened;  ///< By set.
    double threshold = 0;              ///< The probability that opens a set in the first order.
    double outflow = 0;                ///< The largest sum of squared strengths from one set.
  };

  double shift_energies(const Driver& driver);
  void open_sets(const Driver& driver, double order);
  void open_flips(const Driver& driver, SetId id);
  void open_hops(const Driver& driver, SetId id);
  void join(Moves& moves, SetId id, double strength, double detuning);
  double next_term(double factor);

  const Graph& graph_;
  const Blockade& blockade_;
  std::function<void()> watch_;

  SetTable sets_;
  std::vector<Amplitude> psi_;
  std::vector<Amplitude> term_;
  std::vector<Amplitude> next_;
  std::vector<double> detunings_;  ///< Σ δᵢ over each set, less its mean at the start.
  Moves flips_;
  Moves hops_;

  std::vector<Word> centre_;
  std::vector<Word> moved_;  ///< The neighbour that join() adds.
  std::vector<Word> free_;
};

}  // namespace misca::qca::sparse
