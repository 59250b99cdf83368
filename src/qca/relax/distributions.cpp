#include "qca/relax/distributions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace misca::qca::relax {
namespace {

/// The distribution with p(k)/p(k − 1) = ratio(k), built outwards from its peak so that nothing
/// overflows.
template <class Ratio>
std::vector<double> distribution_around(double peak, std::size_t terms, const Ratio& ratio) {
  constexpr double negligible = 1e-100;
  const std::size_t top = std::min(static_cast<std::size_t>(peak), terms - 1);
  std::vector<double> p(terms);
  p[top] = 1;
  for (std::size_t k = top + 1; k < terms && p[k - 1] > negligible; ++k) p[k] = p[k - 1] * ratio(k);
  for (std::size_t k = top; k > 0 && p[k] > negligible; --k) p[k - 1] = p[k] / ratio(k);
  const double scale = 1 / std::accumulate(p.begin(), p.end(), 0.0);
  for (double& probability : p) probability *= scale;
  return p;
}

}  // namespace

std::vector<double> ring_probabilities(Vertex clocks, double t) {
  const double terms = clocks + 1.0;
  const double odds = std::expm1(t);
  return distribution_around(terms / (1 + 1 / odds), clocks + 1,
                             [&](double k) { return odds * (terms - k) / k; });
}

std::vector<double> poisson_probabilities(double mean, std::size_t terms) {
  return distribution_around(mean, terms, [&](double k) { return mean / k; });
}

std::size_t poisson_terms(double mean) {
  return static_cast<std::size_t>(mean + 8.5 * std::sqrt(mean) + 14);
}

}  // namespace misca::qca::relax
