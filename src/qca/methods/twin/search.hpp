#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "qca/methods/twin/crossing.hpp"
#include "qca/outcome.hpp"

namespace misca::qca::twin {

/// The cycles in which a vertex of mean weight is emptied so many times, but at most 10¹⁵.
std::uint64_t cycles_to_empty(double times, double theta);

/// Finds out by trial batches how far to run, and at which angle. The trials are checkpointed, and
/// a resumed search asks for the same ones. It needs an optimum. Collective.
class Search {
 public:
  Search(const Sampler& sampler, const Question& question, const hpc::Context& context);

  /// All runs, up to a horizon that closes the interval of the crossing, or else to the last
  /// allowed.
  Sample follow_to_target(double theta);

  /// The fastest angle up to `largest`. Its trials share no run with follow_to_target(), whose
  /// result therefore does not profit from the luck that made an angle win.
  BestAngle find_angle(double largest);

 private:
  struct Trial {
    Batch batch;
    Crossing crossing;
    double peak = 0;
    hpc::Estimate weight;  ///< The mean at the horizon.
  };

  Trial attempt(const Batch& batch);
  Trial attempt_rung(int rung, std::uint64_t runs, std::uint64_t horizon);
  std::optional<Trial> climb(int& rung, int top);
  Trial refine(Trial best, int rung, int top);
  std::uint64_t last_cycle(double theta) const;
  std::uint64_t pilot_runs() const;

  const Sampler& sampler_;
  const Question& question_;
  hpc::Checkpoint checkpoint_;
  std::vector<Trial> trials_;
  Sample latest_;
};

}  // namespace misca::qca::twin
