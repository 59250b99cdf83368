#pragma once

#include "qca/methods/method.hpp"

namespace misca::qca {

/// Averages quantum-jump trajectories, each a pure state of every component. They stay among the
/// independent sets, so only an endless first stage can bring any other start there. The result
/// does not depend on the ranks, the threads or interruptions.
Outcome run_trajectories(const Problem& problem, const Protocol& protocol, const Question& question,
                         const hpc::Context& context = {});

Method trajectory_method();

}  // namespace misca::qca
