#pragma once

#include <string_view>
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

/// The part of both that needs no cycles: the driver, the noise, the start and the space. The
/// command must have a --t of its own.
std::vector<sweep::Option> dynamics_options();
qca::Protocol dynamics_of(const sweep::Parameters& parameters, const problem::Problem& problem);

/// Throws InputError if this value of --theta or --omega cannot take the problem's weights.
void check_weighted_drive(const problem::Problem& problem, std::string_view option, double value);

/// Throws InputError if the stages of a cycle have no meaning.
void check_cycle(const problem::Problem& problem, const qca::Protocol& protocol);

/// Fills in the space, and what `--strength auto` came to mean.
void store_protocol(const sweep::Parameters& parameters, const qca::Protocol& protocol,
                    store::Row& row);

}  // namespace misca::commands
