#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace misca::qca {

/// What is to be read from a state beyond the statistics that are always given.
struct Readout {
  std::uint64_t shots = 0;  ///< A method that samples needs at least as many runs.
  bool correlations = false;
  std::uint64_t seed = 0;  ///< Of the shots.
};

/// Measured configurations, the most frequent first. Character i is vertex i.
struct Shots {
  std::vector<std::string> bits;
  std::vector<std::int64_t> counts;
};

/// What is known of one state besides P_MIS and the means. What a method cannot give is empty.
struct Statistics {
  std::vector<double> densities;     ///< ⟨nᵢ⟩ by vertex.
  std::vector<double> correlations;  ///< ⟨nᵢnⱼ⟩ at i·N + j, if they were asked for.
  std::vector<double> sizes;         ///< The probability of 0, 1, 2, … occupied vertices.
  std::uint64_t samples = 0;         ///< If those three are frequencies, among so many runs.

  std::optional<double> purity;           ///< Tr ρ².
  std::optional<double> diagonal_purity;  ///< Σₐ ρₐₐ².
  Shots shots;

  /// Σ |ρₐᵦ|² over a ≠ b, the purity that measuring the configuration would destroy.
  std::optional<double> coherence() const;

  auto fields() {
    return std::tie(densities, correlations, sizes, samples, purity, diagonal_purity, shots.bits,
                    shots.counts);
  }
};

}  // namespace misca::qca
