#pragma once

#include <cstdint>
#include <vector>

#include "qca/rivals/gap.hpp"
#include "qca/rivals/sweep.hpp"
#include "qca/rivals/system.hpp"

namespace misca::qca::rivals {

struct AnnealRequest {
  Sweep sweep;
  double tolerance = 1e-8;    ///< Of any probability.
  std::uint64_t points = 24;  ///< The curve has so many equal intervals.
  bool gap = false;
  Readout readout;
};

struct Annealed {
  problem::Optimum optimum;
  std::vector<Score> curve;  ///< From the start to the end of the sweep.
  double error = 0;          ///< A bound on that of any probability.
  Statistics statistics;
  std::vector<GapPoint> gaps;  ///< By rising Δ, if asked for. The minimum is among them.
  bool gap_converged = true;   ///< If not, there are no gaps.
};

/// The same for any ranks, threads and interruptions, but for the rounding of the statistics and
/// the gaps. Throws TooLarge.
Annealed anneal(const Problem& problem, const AnnealRequest& request,
                const hpc::Context& context = {});

hpc::Cost anneal_cost(const Problem& problem, const AnnealRequest& request);

}  // namespace misca::qca::rivals
