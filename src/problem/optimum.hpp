#pragma once

#include <algorithm>

#include "misca/graph.hpp"

namespace misca::problem {

/// Total weights that differ by less than this, relatively, tie.
inline constexpr double tie_tolerance = 1e-9;

/// The best that independent sets can do. Without weights, a set's weight is its size.
struct Optimum {
  double weight = 0;  ///< Of the heaviest sets, which are the best.
  Vertex size = 0;    ///< α, of the largest sets.

  /// Whether an independent set of this weight is a best one.
  bool attained_by(double set_weight) const { return set_weight >= weight * (1 - tie_tolerance); }
  bool exceeded_by(double set_weight) const { return set_weight * (1 - tie_tolerance) > weight; }

  /// Takes one more independent set into account.
  void include(double set_weight, Vertex set_size) {
    weight = std::max(weight, set_weight);
    size = std::max(size, set_size);
  }

  /// Adds that of further components.
  void add(const Optimum& component, std::size_t copies = 1) {
    weight += static_cast<double>(copies) * component.weight;
    size += static_cast<Vertex>(copies) * component.size;
  }
};

}  // namespace misca::problem
