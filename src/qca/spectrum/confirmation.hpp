#pragma once

#include <cstdint>

#include "qca/spectrum/channel.hpp"

namespace misca::qca::spectrum {

/// Throws Unconverged unless the `count` modes that look steady can be shown to be so.
///
/// They may include some that decay too slowly for floating point, so `count` is an upper bound.
/// The number of steady states is the same for all θ, t, ω and noise rates but special ones, where
/// it is larger. A count at generic values, where no mode is slow, is thus a lower bound.
void confirm_steady_count(const Problem& problem, const Subject& subject, std::uint64_t count,
                          const SpareMatrices& spare, const hpc::Context& context);

}  // namespace misca::qca::spectrum
