#pragma once

#include <memory>

#include "hpc/context.hpp"
#include "qca/methods/exact/linear_cycle.hpp"
#include "qca/operators/basis.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// At this angle a cycle empties even a large set with a fair probability, so no mode is slow only
/// because a barrier is high. Dark states and symmetries hold at every angle.
inline constexpr double violent_theta = 1.1;

/// The cycle at t = ∞ on the maximal sets, coherent or measured. After P_MIS, it observes the
/// probability of each maximal set.
class ReducedCycle : public LinearCycle {
 public:
  virtual const Basis& basis() const = 0;
  virtual void set_theta(double theta) = 0;
};

/// Collective. Throws TooLarge before it allocates too much. The context must outlive the cycle.
std::unique_ptr<ReducedCycle> make_reduced_cycle(const Graph& graph, const Protocol& protocol,
                                                 const hpc::Context& context);

}  // namespace misca::qca
