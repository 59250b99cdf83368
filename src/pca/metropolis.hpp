#pragma once

#include <cstdint>

#include "pca/sample.hpp"

namespace misca::pca {

/// Simulated annealing on the independent sets, whose energy is −w̃(set).
struct Annealing {
  std::uint64_t sweeps = 1000;
  double beta_start = 2;  ///< The inverse temperature, which is linear in the sweeps.
  double beta_end = 12;

  /// A single sweep has beta_end.
  double beta_at(std::uint64_t sweep) const {
    if (sweep + 1 >= sweeps) return beta_end;
    return beta_start + (beta_end - beta_start) * (1.0 * sweep / (sweeps - 1));
  }
};

/// Anneals from the empty set, and then adds the vertices that are still free. A sweep offers each
/// vertex a flip, which adds it if it is free or removes it, and each edge, with probability ½, a
/// swap of its ends. Metropolis's rule accepts a move that loses x with probability e^{−βx}.
/// The tally is the same for any ranks, threads, vector width and interruptions. Throws TooLarge.
Tally sample_metropolis(const problem::Problem& problem, const Annealing& annealing,
                        std::uint64_t runs, std::uint64_t seed, const hpc::Context& context = {});

/// The memory of one rank, and the time of a sweep of 512 runs on one core.
double metropolis_bytes(Vertex n, double edges, int threads);
double metropolis_sweep_seconds(Vertex n, double edges);

}  // namespace misca::pca
