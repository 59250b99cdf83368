#pragma once

#include <optional>
#include <span>
#include <vector>

#include "qca/methods/liouvillian/superoperator.hpp"

namespace misca::qca::liouvillian {

/// The Liouvillian 𝓛 of a master equation, acting on X = Re ρ + Im ρ. As a real D² × D² matrix it
/// has the eigenvalues, with their multiplicities, that 𝓛 has on all complex matrices.
class Generator {
 public:
  Generator(const Layout& layout, const Lindbladian& equation, int threads);

  /// See Superoperator::apply. By default y ← 𝓛x.
  double apply(std::span<const double> x, std::span<double> y, Update update = {});

  const Layout& layout() const { return layout_; }

  /// The spectrum lies about in −fastest_decay ≤ Re λ ≤ 0, |Im λ| ≤ fastest_rotation.
  double fastest_decay() const { return fastest_decay_; }
  double fastest_rotation() const { return fastest_rotation_; }

 private:
  Layout layout_;
  int threads_;
  double fastest_decay_;
  double fastest_rotation_;
  Superoperator real_part_;
  std::optional<Superoperator> energy_;
  std::vector<double> commutator_;  ///< Room for [B, X].
};

}  // namespace misca::qca::liouvillian
