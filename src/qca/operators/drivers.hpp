#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "misca/graph.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// A way to drive any graph, with one number s that says how far it is from PXP.
struct NamedDriver {
  std::string_view name;
  std::string_view formula;
  double default_strength;

  /// The number xᵢ that it gives each vertex, unless the user does. Null if it has none.
  std::vector<double> (*site_values)(const Graph& graph);

  void (*apply)(double strength, std::span<const double> site_values, Protocol& protocol);
};

/// PXP comes first.
std::span<const NamedDriver> named_drivers();

}  // namespace misca::qca
