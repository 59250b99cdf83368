#include "sweep/task.hpp"

#include <fmt/core.h>

#include "graph/operations.hpp"
#include "store/graph_row.hpp"

namespace misca::sweep {

graph::Instance GraphParcel::open() const {
  graph::Instance instance;
  if (packed.empty()) {
    if (!graph::why_impossible(recipe)) instance = graph::random_graph(recipe);
    if (complement) take_complement(instance);
    instance.name = name_of(recipe);
  } else {
    instance = store::to_instance(store::unpack_graph(packed));
  }
  weights.apply(instance, recipe.seed);
  return instance;
}

std::string name_of(const graph::Recipe& recipe) {
  const bool filled = recipe.filling > 0;
  return fmt::format("{}-n{}-{}{}#{}", recipe.family, recipe.n, filled ? 'f' : 'k',
                     filled ? recipe.filling : recipe.k, recipe.instance);
}

void take_complement(graph::Instance& instance) {
  instance.graph = graph::complement(instance.graph);
  instance.positions.clear();  // They no longer say which vertices are joined.
  instance.micrometres = false;
}

}  // namespace misca::sweep
