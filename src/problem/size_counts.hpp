#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "problem/counts.hpp"

namespace misca::problem {

/// D_k, the numbers of independent sets of k vertices, for all k or for the largest few. They are
/// exact under 2⁵³, rounded above, and infinite beyond the range of a double.
class SizeCounts {
 public:
  /// `from_largest` is D_α, D_{α−1}, …, as far as they are known.
  SizeCounts(Vertex largest, std::vector<double> from_largest);

  /// α.
  Vertex largest() const { return largest_; }
  const std::vector<double>& from_largest() const { return from_largest_; }
  bool complete() const { return from_largest_.size() > largest_; }

  /// D_{α−1} / (α·D_α). NaN without vertices or D_{α−1}, or if one component's counts overflow.
  double hardness() const { return next_to_largest_ / largest_; }

  /// Takes in another component, and keeps no more than `most_sizes`.
  void join(const SizeCounts& component, std::size_t most_sizes);

 private:
  Vertex largest_;
  std::vector<double> from_largest_;
  double next_to_largest_;  ///< D_{α−1} / D_α, which adds up over components.
};

/// Nothing if the effort or the memory does not last. Not collective; throws hpc::Interrupted if
/// asked to stop.
std::optional<SizeCounts> count_by_size(const Graph& graph,
                                        std::uint64_t effort = default_count_effort,
                                        const hpc::Context& context = {});

}  // namespace misca::problem
