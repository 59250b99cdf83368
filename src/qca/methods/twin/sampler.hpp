#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "hpc/context.hpp"
#include "qca/observables.hpp"
#include "qca/protocol.hpp"
#include "qca/statistics.hpp"

namespace misca::qca::twin {

/// The runs number 0 … runs − 1 of a seed and an angle, each followed for `horizon` cycles.
struct Batch {
  double theta = 0;
  std::uint64_t seed = 0;
  std::uint64_t runs = 0;
  std::uint64_t horizon = 0;

  bool operator==(const Batch&) const = default;
};

/// Where the heaviest set was first seen. The set itself is not kept, since copying each record
/// could cost more than the run.
struct Record {
  double weight = -1;
  std::uint64_t run = 0;
  std::uint64_t cycle = 0;

  void merge(const Record& other);
};

struct Sample {
  struct Point {
    std::uint64_t cycle = 0;
    hpc::Estimate p_mis;  ///< Unknown without an optimum.
    MeanEstimates means;
  };

  Batch batch;
  std::vector<Point> curve;  ///< On the grid of qca/outcome.hpp, and at the horizon.
  Record record;
  Statistics statistics;  ///< At the horizon.
};

/// Averages runs of the twin. Nothing depends on the ranks, the threads or interruptions.
class Sampler {
 public:
  /// It keeps references to all its arguments.
  Sampler(const Problem& problem, const Protocol& protocol,
          const std::optional<problem::Optimum>& optimum, const hpc::Context& context)
      : problem_(problem), protocol_(protocol), optimum_(optimum), context_(context) {}

  /// Collective. Throws TooLarge before allocating.
  Sample sample(const Batch& batch, const Readout& readout = {}) const;

  /// The set of the sample's record, by repeating that run. Collective.
  std::vector<Vertex> best_set(const Sample& sample) const;

  /// On each rank.
  static double bytes(const Graph& graph, std::uint64_t horizon, int threads = 1, int ranks = 1);

 private:
  const Problem& problem_;
  const Protocol& protocol_;
  const std::optional<problem::Optimum>& optimum_;
  const hpc::Context& context_;
};

/// The angle of each vertex's coin.
std::vector<double> coin_angles(const Problem& problem, const Driver& driver, double theta);

}  // namespace misca::qca::twin
