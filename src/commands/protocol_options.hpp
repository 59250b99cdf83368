#pragma once

#include <vector>

#include "qca/protocol.hpp"
#include "store/row.hpp"
#include "sweep/option.hpp"

namespace misca::commands {

/// The options that describe the quantum automaton. The first is --theta.
std::vector<sweep::Option> protocol_options();

/// Throws InputError if the parameters do not suit the graph. A word for --theta leaves its
/// default.
qca::Protocol protocol_of(const sweep::Parameters& parameters, const problem::Problem& problem);

/// Throws InputError if the stages of a cycle have no meaning.
void check_cycle(const problem::Problem& problem, const qca::Protocol& protocol);

/// Fills in the space, and what `--strength auto` came to mean.
void store_protocol(const sweep::Parameters& parameters, const qca::Protocol& protocol,
                    store::Row& row);

}  // namespace misca::commands
