#pragma once

#include <cstddef>
#include <vector>

#include "misca/graph.hpp"

namespace misca::qca::relax {

/// By k = 0 … clocks, the probability that k clocks of rate 1 have rung by time t, which may be
/// infinite.
std::vector<double> ring_probabilities(Vertex clocks, double t);

/// The first `terms` probabilities of a Poisson distribution, scaled to a sum of 1.
std::vector<double> poisson_probabilities(double mean, std::size_t terms);

/// So many terms that the rest have a probability under 10⁻¹⁶.
std::size_t poisson_terms(double mean);

}  // namespace misca::qca::relax
