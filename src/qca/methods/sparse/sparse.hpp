#pragma once

#include "qca/methods/method.hpp"

namespace misca::qca::sparse {

/// Averages quantum-jump trajectories at t = ∞, each a short list of sets with amplitudes. Each
/// runs again with a coarser cut, and the errors include the bias that the difference shows. P_MIS
/// needs Question::optimum. The result does not depend on the ranks, the threads or interruptions.
/// Throws TooLarge if a state outgrows the memory.
Outcome run_sparse(const Problem& problem, const Protocol& protocol, const Question& question,
                   const hpc::Context& context = {});

Method sparse_method();

}  // namespace misca::qca::sparse
