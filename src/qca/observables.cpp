#include "qca/observables.hpp"

namespace misca::qca {

SampledMeans::SampledMeans(const problem::Problem& problem) {
  Occupation all{problem.size()};
  for (Vertex v = 0; v < problem.size(); ++v) all.weight += problem.weight(v);
  units_ = values_of(all);
  for (double& unit : units_) unit = unit > 0 ? std::exp2(std::ceil(std::log2(unit))) : 1;
}

void SampledMeans::add(const Means& run) {
  for (std::size_t i = 0; i < run.size(); ++i) sums_[i].add(run[i] / units_[i]);
}

void SampledMeans::remove(const Means& run) {
  for (std::size_t i = 0; i < run.size(); ++i) {
    const double value = run[i] / units_[i];
    sums_[i].values.add(-value);
    sums_[i].squares.add(-value * value);
  }
}

void SampledMeans::merge(const SampledMeans& other) {
  for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i].merge(other.sums_[i]);
}

MeanEstimates SampledMeans::estimates(double runs) const {
  MeanEstimates means;
  for (std::size_t i = 0; i < means.size(); ++i) {
    const auto [value, error] = sums_[i].mean(runs);
    means[i] = {units_[i] * value, units_[i] * error};
  }
  return means;
}

}  // namespace misca::qca
