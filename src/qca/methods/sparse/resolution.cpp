#include "qca/methods/sparse/resolution.hpp"

#include <algorithm>
#include <cmath>

namespace misca::qca::sparse {

// The probability off the list grows about as the tolerance to the power 3/2.
Resolution Resolution::coarser() const {
  return {cutoff * coarsening * std::sqrt(coarsening), tolerance * coarsening};
}

bool hops_strongly(const Pulse& pulse) {
  return std::abs(pulse.driver.hopping) * pulse.time > 0.25;
}

// A swap of two vertices gains the amplitude θ²/2 in each cycle, until a jump ends its growth after
// some 1/θ² cycles. A tolerance above that gain would cut it every time, which is the measured
// protocol, and the second run would agree with the first. So however large the cutoff is, both
// stay well below it. Strong hops make swaps at once, and only the loss of two vertices, θ², must
// be kept. A gain below 1/cycles has no time to matter.
Resolution resolution_for(double cutoff, const Pulse& weakest, std::uint64_t cycles) {
  const std::vector<double>& weights = weakest.driver.weights;
  const double angle = weakest.time * (weights.empty() ? 1 : std::ranges::min(weights));
  const double gain = std::max(angle * angle, 1 / (static_cast<double>(cycles) + 1));
  return {cutoff, std::min(std::sqrt(cutoff) / 125, gain / (hops_strongly(weakest) ? 4 : 40))};
}

}  // namespace misca::qca::sparse
