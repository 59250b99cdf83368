#pragma once

#include <optional>

#include "qca/methods/mps/pass.hpp"

namespace misca::qca::mps {

/// One cycle at t = ∞, on the elements of ρ between maximal sets: T = R·(W ⊗ W), where W is the
/// drive and R the endless relaxation.
class CycleOperator {
 public:
  /// `cutoff` is that of every operator. It refers to its other arguments.
  CycleOperator(const Sites& sites, const Language& maximal, const Pulse& pulse, bool measure,
                double cutoff, const tensor::Watch& watch);

  /// For a pulse that is no stronger than the first.
  void set_pulse(const Pulse& pulse);

  /// The complete state one cycle later, from the three factors in turn, and the largest bond on
  /// the way.
  std::pair<Train, int> apply(const Train& state, tensor::Truncation truncation) const;

  /// T itself, with its scale in its sites. The first call builds it.
  const Train& whole();

 private:
  Train relaxation(double angle) const;

  const Sites& sites_;
  const Language& maximal_;
  const tensor::Watch& watch_;
  double cutoff_;
  Language independent_, elements_;
  Pulse pulse_;
  Train on_bra_, on_ket_, relax_;  ///< In the order in which they act.
  std::optional<Train> whole_;
};

}  // namespace misca::qca::mps
