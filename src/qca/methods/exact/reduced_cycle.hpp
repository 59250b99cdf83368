#pragma once

#include <memory>

#include "hpc/context.hpp"
#include "qca/curve/linear_cycle.hpp"
#include "qca/operators/configurations.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The cycle at t = ∞ on the maximal sets, coherent, measured or of the twin.
class ReducedCycle : public LinearCycle {
 public:
  virtual const Configurations& space() const = 0;
  virtual void set_theta(double theta) = 0;
};

/// Collective. Throws TooLarge before it allocates too much. The context must outlive the cycle.
std::unique_ptr<ReducedCycle> make_reduced_cycle(const Problem& problem, const Protocol& protocol,
                                                 const hpc::Context& context);

}  // namespace misca::qca
