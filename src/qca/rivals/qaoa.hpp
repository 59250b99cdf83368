#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "qca/rivals/angle_search.hpp"
#include "qca/rivals/system.hpp"

// Angles are θ₁, γ₁, θ₂, …, θ_p, as in circuit.hpp.
namespace misca::qca::rivals {

/// One circuit, and what it gives.
struct Depth {
  std::vector<double> angles;
  Score score;
  std::uint64_t evaluations = 0;  ///< Of ⟨C⟩ with its gradient, at this depth and all before.

  auto fields() { return std::tie(angles, score, evaluations); }
};

struct QaoaResult {
  problem::Optimum optimum;
  std::vector<Depth> depths;  ///< The last is the one that was asked for.
  Statistics statistics;
};

// These give the same for any ranks, threads and interruptions, but for the rounding of the
// statistics. They throw TooLarge.

QaoaResult run_qaoa(const Problem& problem, std::span<const double> angles, const Readout& readout,
                    const hpc::Context& context = {});

/// Finds a local maximum of ⟨C⟩ at each depth up to `layers`, starting from the one before. It
/// never falls with the depth.
QaoaResult optimise_qaoa(const Problem& problem, std::size_t layers, const Restarts& restarts,
                         const Readout& readout, const hpc::Context& context = {});

/// Σ|θ|, in units of 1/Ω.
double drive_time(std::span<const double> angles);

/// Of given angles, or if there are none of optimising.
hpc::Cost qaoa_cost(const Problem& problem, std::span<const double> angles, std::size_t layers,
                    std::uint64_t restarts);

}  // namespace misca::qca::rivals
