#pragma once

#include <cstdint>
#include <vector>

#include "hpc/context.hpp"
#include "misca/graph.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

struct TrajectoryRequest {
  std::uint64_t cycles = 0;
  std::uint64_t trajectories = 1000;  ///< At least 2.
  std::uint64_t seed = 0;
};

/// By cycle, from 0 to the last.
struct TrajectoryCurve {
  std::vector<double> p_mis;
  std::vector<double> p_mis_err;  ///< The standard error.
};

/// Roughly, on one core.
struct TrajectoryCost {
  double seconds = 0;
  double bytes = 0;
};

/// Throws InputError if trajectories cannot follow the protocol. They stay among the independent
/// sets, so only an infinitely long first stage can bring any other start there.
void check_trajectories(const Graph& graph, const Protocol& protocol);

TrajectoryCost trajectory_cost(const Graph& graph, const Protocol& protocol,
                               const TrajectoryRequest& request);

/// Averages quantum-jump trajectories, each a pure state of every component. The result does not
/// depend on the ranks, the threads or interruptions. Throws TooLarge before allocating.
TrajectoryCurve run_trajectories(const Graph& graph, const Protocol& protocol,
                                 const TrajectoryRequest& request,
                                 const hpc::Context& context = {});

}  // namespace misca::qca
