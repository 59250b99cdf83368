#pragma once

#include "qca/spectrum/channel.hpp"
#include "qca/spectrum/spectrum.hpp"

namespace misca::qca::spectrum {

/// Analyses a subject that is not undriven, by each solver that the request allows in turn until
/// one succeeds. Throws TooLarge.
Spectrum analyse_driven(const Problem& problem, const Subject& subject, const Request& request,
                        const hpc::Context& context);

/// The matrices that its solvers keep.
SpareMatrices solver_matrices(const Subject& subject, const Request& request);

}  // namespace misca::qca::spectrum
