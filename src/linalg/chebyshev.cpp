#include "linalg/chebyshev.hpp"

#include <cmath>
#include <functional>
#include <numeric>

namespace misca::linalg {

// The ratios of neighbouring Bessel functions follow a recurrence that is stable downwards, and a
// sum rule fixes the scale. The standard library's are less accurate, and its Iₖ overflows.
ChebyshevSeries::ChebyshevSeries(double z, Axis on_axis)
    : axis(on_axis), weights(static_cast<std::size_t>(z + 15 * std::sqrt(z)) + 60) {
  const bool oscillating = axis == Axis::imaginary;
  double ratio = 0;
  for (std::size_t k = weights.size() - 1; k > 0; --k) {
    const double divisor = 2 * k + (oscillating ? -z : z) * ratio;
    weights[k] = ratio = z / (divisor != 0 ? divisor : 1e-30);  // z may be a zero of Jₖ₋₁.
  }
  weights[0] = 2;
  std::partial_sum(weights.begin(), weights.end(), weights.begin(), std::multiplies());
  weights[0] = 1;
  double total = 0;
  for (std::size_t k = 0; k < weights.size(); k += oscillating ? 2 : 1) total += weights[k];
  for (double& weight : weights) weight /= total;
}

void ChebyshevSeries::truncate(double negligible, double growth) {
  while (weights.size() > 1 &&
         !(std::abs(weights.back()) > negligible * std::exp(-growth * (weights.size() - 1)))) {
    weights.pop_back();
  }
}

// J₀ − 1 = −2 Σ J₂ₖ.
void ChebyshevSeries::subtract_identity() {
  weights[0] = 0;
  for (std::size_t k = 2; k < weights.size(); k += 2) weights[0] -= weights[k];
}

}  // namespace misca::linalg
