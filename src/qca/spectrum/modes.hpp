#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "qca/spectrum/channel.hpp"
#include "qca/spectrum/spectrum.hpp"
#include "qca/spectrum/steady_space.hpp"

namespace misca::qca::spectrum {

/// The vectors that the eigensolver keeps, for matrices of this many elements.
int krylov_size(bool of_liouvillian, double elements, std::size_t eigenvalues);

/// How fast a mode decays: −Re λ for a Liouvillian, and 1 − |λ| for a cycle.
double decay_of(const Channel& channel, std::complex<double> eigenvalue);

/// A mode that decays more slowly than this cannot be told from one that does not decay.
inline constexpr double undamped_below = 1e-10;

std::optional<std::size_t> first_decaying(const Channel& channel,
                                          std::span<const Eigenvalue> modes);

/// Whether the decay of a mode is known to 10⁻⁶, and to three digits.
bool gives_gap(double decay, double error);

/// Whether PETSc's options ask for a transformation that solves with the assembled operator, and
/// whether its target is the steady eigenvalue or lies to the right of it.
bool asks_for_shift_and_invert();
bool searches_near_steady();

/// The slowest distinct eigenvalues of the subject outside the steady space, the slowest first:
/// `count` of them where there are so many, and more if it takes more to reach one that decays.
/// If none of them decays, no mode does. Those that decay by less than `rough_below` need not
/// be accurate. Throws Unconverged and TooLarge.
std::vector<Eigenvalue> slowest_modes(const Channel& channel, const SteadySpace& steady,
                                      std::size_t count, const hpc::Context& context,
                                      double rough_below = 0);

}  // namespace misca::qca::spectrum
