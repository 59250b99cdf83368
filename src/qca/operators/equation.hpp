#pragma once

#include "qca/operators/configurations.hpp"
#include "qca/operators/lindbladian.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The weights of the automaton's two parts in a master equation.
struct Mixture {
  double dissipation = 0;
  double drive = 0;
};

/// dissipation · 𝓛₁ + drive · 𝓛₂ + the noise, on a whole space, in the gauge of Drive.
/// 𝓛₁ has the jumps σ⁺ᵢΠᵢ, and σ⁻ᵢ times the projector on c for each non-zero configuration c of
/// the neighbours of i.
Lindbladian master_equation(const Configurations& space, const Driver& driver, const Noise& noise,
                            Mixture mixture);

/// 𝓛₁ + ω𝓛₂ + the noise, all at once. With weights, ω takes the place of θ in the driver.
Lindbladian simultaneous_equation(const Configurations& space, const Protocol& protocol,
                                  double omega);

}  // namespace misca::qca
