#pragma once

#include <span>

#include "qca/rivals/hamiltonian.hpp"

// The circuit of QAOA: e^{−iθ₁H}, then e^{+iγ₁C}, then e^{−iθ₂H}, and so on to θ_p. Its angles are
// θ₁, γ₁, θ₂, …, θ_p. Both functions are collective.
namespace misca::qca::rivals {

/// The wave functions that either holds at once.
inline constexpr double circuit_states = 4;

State run_circuit(const Hamiltonian& hamiltonian, std::span<const double> angles);

/// Returns ⟨C⟩ after the circuit, and gives its exact derivative by each angle. That takes three
/// runs of the circuit, however many angles there are.
double mean_cost(const Hamiltonian& hamiltonian, std::span<const double> angles,
                 std::span<double> gradient);

}  // namespace misca::qca::rivals
