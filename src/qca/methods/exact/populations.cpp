#include "qca/methods/exact/populations.hpp"

#include "misca/errors.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

std::vector<double> relaxed_populations(const Basis& basis, const std::string& initial) {
  const auto start = basis.find(occupied_vertices(initial, basis.graph().size()));
  if (!start) throw InputError("the exact cycle needs a start that is an independent set");
  std::vector<double> visits(basis.size());
  visits[*start] = 1;
  for (SetIndex set = *start; set < basis.size(); ++set) {
    for (const Step step : basis.steps(set)) visits[step.to] += visits[set] / basis.free_count(set);
  }
  std::vector<double> populations;
  for (const SetIndex set : basis.maximal_sets()) populations.push_back(visits[set]);
  return populations;
}

}  // namespace misca::qca
