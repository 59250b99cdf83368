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

/// Endless relaxation, which for populations is the random greedy rule. Afterwards only the values
/// at the maximal sets mean anything.
template <class Value>
void relax_populations(const Basis& basis, std::span<Value> populations) {
  for (SetIndex set = 0; set < basis.size(); ++set) {
    if (basis.free_count(set) == 0) continue;
    const Value share = populations[set] / basis.free_count(set);
    for (const Step step : basis.steps(set)) populations[step.to] += share;
  }
}

/// The probability of each maximal set after endless relaxation from the configuration `initial`.
/// That must be an independent set, or empty for the vacuum.
inline std::vector<double> relaxed_populations(const Basis& basis, const std::string& initial) {
  std::vector<double> all(basis.size());
  all[basis.find(occupied_vertices(initial, basis.graph().size())).value_or(0)] = 1;
  relax_populations<double>(basis, all);
  std::vector<double> populations;
  for (const SetIndex set : basis.maximal_sets()) populations.push_back(all[set]);
  return populations;
}

}  // namespace misca::qca
