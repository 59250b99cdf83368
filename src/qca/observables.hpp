#pragma once

#include <array>
#include <string_view>

#include "hpc/sampling_error.hpp"
#include "problem/problem.hpp"

namespace misca::qca {

/// What an observable may depend on.
struct Occupation {
  Vertex size = 0;
  double weight = 0;
};

/// A quantity that is diagonal in the configurations and adds up over the components. Every method
/// gives its mean beside P_MIS, and `qca` and `relax` have a column for it and one for its error.
struct Observable {
  std::string_view name;
  std::string_view meaning;
  double (*value)(Occupation);
};

inline constexpr std::array<Observable, 2> observables{{
    {"mean_size", "number of occupied vertices", [](Occupation set) { return 1.0 * set.size; }},
    {"mean_weight", "weight of the occupied vertices", [](Occupation set) { return set.weight; }},
}};

/// A number for each observable, in their order.
struct Means : std::array<double, observables.size()> {
  void add(const Means& other, double factor = 1) {
    for (std::size_t i = 0; i < size(); ++i) (*this)[i] += factor * other[i];
  }
};

using MeanEstimates = std::array<hpc::Estimate, observables.size()>;

inline Means values_of(Occupation set) {
  Means values{};
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = observables[i].value(set);
  return values;
}

/// The sums over runs from which the means and their standard errors follow.
class SampledMeans {
 public:
  SampledMeans() = default;
  explicit SampledMeans(const problem::Problem& problem);

  void add(const Means& run);
  /// Undoes `add` exactly.
  void remove(const Means& run);
  void merge(const SampledMeans& other);
  MeanEstimates estimates(double runs) const;

 private:
  Means units_{};  ///< Powers of two above any value, which keep the sums in range.
  std::array<hpc::SampleSums, observables.size()> sums_;
};

}  // namespace misca::qca
