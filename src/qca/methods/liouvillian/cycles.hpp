#pragma once

#include "qca/methods/method.hpp"

namespace misca::qca::liouvillian {

/// Runs the automaton on whole density matrices, for any protocol: cycle by cycle in constant
/// memory, by a Krylov model, or both, as qca/policy.hpp says. Unless the state is to be saved,
/// each component runs on its own. Throws TooLarge and Unconverged.
Outcome run_cycles(const Problem& problem, const Protocol& protocol, const Question& question,
                   const hpc::Context& context = {});

Method liouvillian_method();

}  // namespace misca::qca::liouvillian
