#pragma once

#include <vector>

#include "qca/spectrum/mode_search.hpp"

namespace misca::qca::spectrum {

/// Whether the decay of a mode is known to 10⁻⁶, and to three digits.
bool gives_gap(double decay, double error);

/// The slowest distinct eigenvalues of the subject outside the steady space, the slowest first:
/// `count` of them where there are so many, and more if it takes more to reach one that decays.
/// If none of them decays, no mode does. Those that decay by less than `rough_below` need not
/// be accurate. Throws Unconverged and TooLarge.
std::vector<Eigenvalue> slowest_modes(const Channel& channel, const SteadySpace& steady,
                                      std::size_t count, const hpc::Context& context,
                                      double rough_below = 0);

}  // namespace misca::qca::spectrum
