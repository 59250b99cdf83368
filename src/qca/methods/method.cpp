#include "qca/methods/method.hpp"

#include <algorithm>
#include <cmath>

#include "qca/methods/exact/exact.hpp"
#include "qca/methods/liouvillian/cycles.hpp"
#include "qca/methods/mps/mps.hpp"
#include "qca/methods/sparse/sparse.hpp"
#include "qca/methods/trajectories/trajectories.hpp"
#include "qca/methods/twin/twin.hpp"

namespace misca::qca {

std::span<const Method> methods() {
  static const std::vector<Method> table{
      exact_method(),
      liouvillian::liouvillian_method(),
      trajectory_method(),
      sparse::sparse_method(),
      mps::mps_method(),
      exact_twin_method(),
      twin::sampled_twin_method(),
  };
  return table;
}

bool Method::has(Feature feature) const { return std::ranges::count(features, feature) > 0; }

std::optional<Feature> Method::lacks(const Graph& graph, const Protocol& protocol,
                                     const Question& question) const {
  const bool finite = std::isfinite(protocol.t);
  const bool conflicts = !is_independent(graph, occupied_vertices(protocol.initial, graph.size()));
  for (const auto& [feature, needed] :
       {std::pair(Feature::finite_time, finite),
        {Feature::full_space, conflicts || protocol.space == Space::full},
        {Feature::lasting_conflicts, conflicts && finite},
        {Feature::other_driver, protocol.driver != Driver()},
        {Feature::shrinking, protocol.shrinking != 0},
        {Feature::measure, protocol.measure},
        {Feature::saved_state, question.save_state != nullptr},
        {Feature::best_angle, question.best_angle},
        {Feature::max_cycles, question.max_cycles.has_value()},
        {Feature::cutoff, question.cutoff.has_value()},
        {Feature::bond, question.bond.has_value()},
        {Feature::open_end, !question.cycles}}) {
    if (needed && !has(feature)) return feature;
  }
  return {};
}

const Method* automatic_method(const Problem& problem, const Protocol& protocol,
                               const Question& question) {
  for (const Method& method : methods()) {
    if (method.automatic_seconds == 0 || method.classical != protocol.classical ||
        method.lacks(problem.graph(), protocol, question))
      continue;
    if (method.automatic_seconds == any_time ||
        method.cost(problem, protocol, question).seconds <= method.automatic_seconds)
      return &method;
  }
  return nullptr;
}

}  // namespace misca::qca
