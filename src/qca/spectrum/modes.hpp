#pragma once

#include <cstddef>
#include <vector>

#include "qca/spectrum/channel.hpp"
#include "qca/spectrum/spectrum.hpp"
#include "qca/spectrum/steady_space.hpp"

namespace misca::qca::spectrum {

/// The vectors that the eigensolver keeps, for matrices of this many elements.
int krylov_size(double elements, std::size_t eigenvalues);

/// How fast a mode decays: −Re λ for a Liouvillian, and 1 − |λ| for a cycle.
double decay_of(const Channel& channel, std::complex<double> eigenvalue);

/// The slowest `count` distinct eigenvalues of the subject outside the steady space, the slowest
/// first, or as many as there are. Throws Unconverged.
std::vector<Eigenvalue> slowest_modes(const Channel& channel, const SteadySpace& steady,
                                      std::size_t count);

}  // namespace misca::qca::spectrum
