#include "qca/methods/exact/stepped_cycle.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "linalg/vectors.hpp"

namespace misca::qca {

SteppedCycle::SteppedCycle(std::unique_ptr<ReducedCycle> cycle, const Protocol& protocol,
                           const hpc::Context& context, std::string_view name)
    : cycle_(std::move(cycle)),
      protocol_(protocol),
      rounding_(cycle_->trace_gain() *
                (cycle_->rounding() + std::numeric_limits<double>::epsilon())),
      offset_(context.team.part(cycle_->dimension()).begin),
      checkpoint_(context, name),
      state_(cycle_->start()) {
  if (!checkpoint_.restore(p_mis_, {state_, offset_})) record();
}

void SteppedCycle::record() { p_mis_.push_back(std::clamp(readings()[0], 0.0, 1.0)); }

double SteppedCycle::p_mis_after(std::uint64_t cycles) {
  while (p_mis_.size() <= cycles) {
    cycle_->set_theta(protocol_.theta_at(p_mis_.size()));
    linalg::add_multiple(1, cycle_->change(state_), state_);
    record();
    checkpoint_.offer(p_mis_, {state_, offset_});
  }
  return p_mis_[cycles];
}

double SteppedCycle::squared_norm() const {
  return std::inner_product(state_.begin(), state_.end(), state_.begin(), 0.0);
}

double SteppedCycle::error() const { return rounding_ * static_cast<double>(p_mis_.size()); }

}  // namespace misca::qca
