#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "hpc/team.hpp"
#include "qca/observables.hpp"
#include "qca/statistics.hpp"

// Three ways to the statistics of a state: from its populations, from sampled runs, and from
// those of its components.
namespace misca::qca {

/// Adds up the populations of a state, which may be spread over ranks and threads in any way.
///
/// Shots are drawn in the same pass. Each configuration clicks at random times, at the rate of its
/// probability and from a random stream of its own, and the earliest clicks are the shots. So they
/// depend neither on the order nor on the ranks.
class PopulationSums {
 public:
  PopulationSums(Vertex vertices, const Readout& readout);

  /// Once for each configuration, whose vertices are increasing. The probabilities must sum to 1.
  void add(std::span<const Vertex> occupied, double probability);
  /// Adds what another thread has gathered.
  void merge(const PopulationSums& other);

  /// All but the purity, which populations cannot tell: it is 1 for a wave function, and the
  /// diagonal purity for a state without coherence. Collective.
  Statistics finish(const hpc::Team& team = {}) const;

 private:
  Readout readout_;
  Statistics sums_;
  std::vector<std::pair<std::string, std::vector<double>>> clicks_;
};

/// Counts the configuration in which each run ended, or was measured. It is a tally for
/// hpc::sum_ensemble. The runs numbered below Readout::shots are the shots.
class SampleCounts {
 public:
  SampleCounts() = default;
  SampleCounts(Vertex vertices, const Readout& readout);

  /// The vertices may be in any order.
  void add(std::uint64_t run, std::span<const Vertex> occupied);
  void merge(const SampleCounts& other);
  Statistics finish() const;

  auto fields() { return std::tie(wanted_shots_, vertices_, pairs_, sizes_, shots_); }

 private:
  std::uint64_t wanted_shots_ = 0;
  std::vector<std::uint64_t> vertices_;
  std::vector<std::uint64_t> pairs_;
  std::vector<std::uint64_t> sizes_;
  std::vector<std::string> shots_;
};

/// Builds the statistics of a product state from those of its factors.
class ProductStatistics {
 public:
  /// Vertices that no factor has are as in `background`, a bit string.
  ProductStatistics(std::string background, const Readout& readout);

  /// What to ask of the next factor, whose copies each need shots of their own.
  Readout next_readout(std::size_t copies) const;
  /// Vertex i of the factor is vertex i of each of the `copies`. What it lacks, the product lacks.
  void multiply(const Statistics& factor, std::span<const std::vector<Vertex>> copies);
  Statistics finish() &&;

 private:
  void multiply_copy(const Statistics& factor, std::span<const Vertex> vertices);
  void multiply_sizes(std::span<const double> sizes);
  void multiply_shots(const Shots& shots, std::span<const std::vector<Vertex>> copies);

  std::string background_;
  Readout readout_;
  Statistics product_;
  std::size_t smallest_size_ = 0;  ///< That product_.sizes starts with.
  std::vector<std::size_t> factor_of_;
  std::size_t factors_ = 0;
  std::vector<std::string> shots_;
};

/// The distinct ones of these configurations, with their counts.
Shots count_shots(std::vector<std::string> configurations);

/// The means of the observables in a state with these densities.
Means means_of(const problem::Problem& problem, std::span<const double> densities);

}  // namespace misca::qca
