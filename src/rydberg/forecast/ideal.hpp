#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "rydberg/settings.hpp"

namespace misca::rydberg {

/// The ideal protocol's P_MIS after 0 … `cycles` cycles, or nothing if that would take more than
/// about half a minute or the memory at hand.
std::vector<double> ideal_curve(const Graph& graph, const Settings& settings, std::uint64_t cycles,
                                const hpc::Context& context);

}  // namespace misca::rydberg
