#pragma once

#include "qca/methods/method.hpp"
#include "qca/parts.hpp"

namespace misca::qca::liouvillian {

/// Runs the automaton on whole density matrices, for any protocol: cycle by cycle in constant
/// memory, by a Krylov model, or both, as qca/policy.hpp says. Unless the state is to be saved,
/// each component runs on its own. Throws TooLarge and Unconverged.
Outcome run_cycles(const Problem& problem, const Protocol& protocol, const Question& question,
                   const hpc::Context& context = {});

Method liouvillian_method();

/// Answers the question from a Krylov model of the cycle on each part of a graph with `size`
/// vertices. The angle must not shrink. Throws TooLarge and Unconverged.
Outcome model_cycles(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context);

/// Computes each cycle in turn on all parts of a graph with `size` vertices, and leaves the peak
/// and the limit unknown. It saves checkpoints, also within a stage. The state that is saved is
/// that of the first part. Throws TooLarge and Unconverged.
Outcome step_through(Vertex size, std::span<const Part> parts, const Question& question,
                     const hpc::Context& context);

}  // namespace misca::qca::liouvillian
