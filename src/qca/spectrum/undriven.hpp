#pragma once

#include "qca/operators/configurations.hpp"
#include "qca/spectrum/spectrum.hpp"

namespace misca::qca::spectrum {

/// Whether nothing acts but 𝓛₁ and dephasing. The operator is then triangular and can be defective,
/// which misleads eigensolvers, but its diagonal gives the spectrum exactly.
bool is_undriven(const Subject& subject);

/// The eigenvalues, the gap and steady_dim of an undriven subject on its whole space.
Spectrum undriven_spectrum(const Configurations& space, const Subject& subject,
                           std::size_t eigenvalues, const hpc::Context& context);

}  // namespace misca::qca::spectrum
