#pragma once

#include "qca/methods/liouvillian/configurations.hpp"
#include "qca/methods/liouvillian/lindbladian.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// The weights of the automaton's two parts in a master equation.
struct Mixture {
  double dissipation = 0;
  double drive = 0;
};

/// dissipation · 𝓛₁ + drive · 𝓛₂ + the protocol's noise, on a whole space, in the basis i^|s| |s⟩.
/// 𝓛₁ has the jumps σ⁺ᵢΠᵢ, and σ⁻ᵢ times the projector on c for each non-zero configuration c of
/// the neighbours of i.
Lindbladian master_equation(const Configurations& space, const Protocol& protocol, Mixture mixture);

}  // namespace misca::qca::liouvillian
