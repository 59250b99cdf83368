#pragma once

#include <span>
#include <vector>

#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// What is left of a problem after rules that keep a best set within reach.
struct Kernel {
  /// If `cause` is in the set, `vertex` joins it or leaves it. A vertex that is its own cause
  /// joins.
  struct Consequence {
    Vertex cause;
    Vertex vertex;
    bool joins;
  };

  Problem problem{Graph()};
  double gain = 0;             ///< The optimum of the original less that of `problem`.
  std::vector<Vertex> origin;  ///< By vertex of `problem`, its number before the reduction.
  std::vector<Consequence> consequences;  ///< They apply from the last to the first.
  Vertex original_size = 0;

  /// The independent set of the original for one of `problem`, increasing. It is heavier by `gain`
  /// at least, so it is a best one if that is. Otherwise it need not be maximal.
  std::vector<Vertex> lift(std::span<const Vertex> set) const;
};

/// Reduces the problem without the vertices `removed`, by the rules for degrees up to 2 and, while
/// effort lasts, by the others.
Kernel reduce(const Problem& problem, std::span<const Vertex> removed, Effort& effort);

/// The same in near-linear time. Not collective; throws hpc::Interrupted if asked to stop.
Kernel reduce(const Problem& problem, const hpc::Context& context = {});

/// A good independent set in near-linear time: whenever the rules for low degrees are stuck, the
/// vertex that shuts out the most weight for its own is given up.
std::vector<Vertex> peel(const Problem& problem, Effort& effort);

}  // namespace misca::problem
