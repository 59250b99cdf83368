#pragma once

#include <string>
#include <vector>

#include "qca/operators/basis.hpp"

namespace misca::qca {

/// Where a state holds the probability of a maximal set: it is `share` × that coordinate.
struct PopulationPlace {
  std::size_t coordinate;
  double share;
};

/// The probability of each maximal set after endless relaxation from the configuration `initial`.
/// Throws InputError unless that is an independent set of the graph, or empty for the vacuum.
std::vector<double> relaxed_populations(const Basis& basis, const std::string& initial);

}  // namespace misca::qca
