#pragma once

#include <memory>

#include "hpc/context.hpp"
#include "qca/basis.hpp"
#include "qca/cycle/linear_cycle.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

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
