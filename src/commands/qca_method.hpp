#pragma once

#include <string>

#include "qca/methods/method.hpp"
#include "sweep/option.hpp"

// The table of methods in the terms of the command line.
namespace misca::commands {

sweep::Option method_option();
sweep::Option bond_option();

/// The method that --method names, or the choice of `auto`. Throws InputError if it cannot do it.
const qca::Method& choose_method(const std::string& name, const qca::Problem& problem,
                                 const qca::Protocol& protocol, const qca::Question& question);

/// For a run that was too large: a sentence that names the options with which it would fit.
std::string ways_to_fit(const qca::Method& refused, const qca::Problem& problem,
                        const qca::Protocol& protocol, const qca::Question& question,
                        double memory);

}  // namespace misca::commands
