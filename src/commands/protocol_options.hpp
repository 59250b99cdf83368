#pragma once

#include <vector>

#include "misca/graph.hpp"
#include "qca/protocol.hpp"
#include "store/row.hpp"
#include "sweep/option.hpp"

namespace misca::commands {

/// The options that describe the quantum automaton. The first is --theta.
std::vector<sweep::Option> protocol_options();

/// Throws InputError if the parameters do not suit the graph. A word for --theta leaves its
/// default.
qca::Protocol protocol_of(const sweep::Parameters& parameters, const Graph& graph);

/// Fills in what `--strength auto` came to mean.
void store_strength(const sweep::Parameters& parameters, store::Row& row);

}  // namespace misca::commands
