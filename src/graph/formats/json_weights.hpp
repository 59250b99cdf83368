#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "graph/formats/json_document.hpp"

namespace misca::graph::formats {

/// The weight that a node or an atom holds, as text. Empty if it has none.
std::string own_weight(const Json& item);

/// A list or a dictionary of weights that stands beside the nodes or the positions.
struct WeightList {
  const Json* values = nullptr;
  bool may_be_of_edges = false;  ///< Its key is a bare "weights".

  /// That of `object`, or else this one, which is of an object around it.
  WeightList within(const Json& object) const;

  /// None, if the items have weights of their own.
  WeightList yielding_to(const Json& items) const;

  /// The weight of each of `ids` as text, or nothing if the list is not theirs. `edges` counts
  /// those that it may belong to instead. If it fits neither or both, `weights` gets the fault.
  std::vector<std::string> texts(const std::vector<std::string>& ids, std::size_t edges,
                                 const Source& source, VertexWeights& weights) const;
};

}  // namespace misca::graph::formats
