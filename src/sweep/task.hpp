#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "base/bytes.hpp"
#include "graph/families.hpp"
#include "store/schema.hpp"
#include "sweep/weights.hpp"

namespace misca::sweep {

/// A graph on its way to the rank that uses it: a recipe if it is random, or else the graph itself.
struct GraphParcel {
  graph::Recipe recipe;     ///< Of a packed graph, only the seed.
  bool complement = false;  ///< Of the recipe's graph.
  base::Bytes packed;       ///< From store::pack_graph.
  WeightRequest weights;

  graph::Instance open() const;

  auto fields() {
    return std::tie(recipe.family, recipe.n, recipe.k, recipe.filling, recipe.instance, recipe.seed,
                    complement, packed, weights);
  }
};

std::string name_of(const graph::Recipe& recipe);

void take_complement(graph::Instance& instance);

/// All that a rank needs to compute one row.
struct Task {
  std::vector<store::Cell> cells;  ///< The row as far as the plan knows it.
  std::vector<store::Cell> parameters;
  GraphParcel parcel;
  bool return_graph = false;  ///< Whether the graph is to be sent back and stored.

  auto fields() { return std::tie(cells, parameters, parcel, return_graph); }
};

}  // namespace misca::sweep
