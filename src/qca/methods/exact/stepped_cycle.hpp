#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "hpc/checkpoint.hpp"
#include "hpc/context.hpp"
#include "qca/methods/exact/reduced_cycle.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// A state that goes through the cycles one at a time, each at its own angle, and is checkpointed
/// on the way. Collective.
class SteppedCycle {
 public:
  /// The protocol and the context must outlive it. `name` is that of its checkpoint.
  SteppedCycle(std::unique_ptr<ReducedCycle> cycle, const Protocol& protocol,
               const hpc::Context& context, std::string_view name);

  /// Moves the state on to that cycle, unless it has been there.
  double p_mis_after(std::uint64_t cycles);

  /// What the cycle observes of the latest state, and the rounding that this has gathered.
  std::vector<double> readings() { return cycle_->observe(state_); }
  double error() const;
  /// This rank's share of the purity.
  double squared_norm() const;

 private:
  void record();

  std::unique_ptr<ReducedCycle> cycle_;
  const Protocol& protocol_;
  double rounding_;  ///< In one cycle. The first has the largest angle.
  std::uint64_t offset_;
  hpc::Checkpoint checkpoint_;
  std::vector<double> state_;
  std::vector<double> p_mis_;
};

}  // namespace misca::qca
