#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"
#include "misca/state.hpp"

// The quantum automaton. Each field means what the option or column of `misca qca` with the same
// name does, and an empty one has that option's default.
namespace misca {

struct QcaOptions {
  double theta = 0.1;
  double target = 0.7;
  std::optional<std::uint64_t> cycles;  ///< By default the first above the target, or the limit.
  bool measure = false;
  std::vector<double> weights;  ///< None, or a positive one for each vertex.
  bool classical = false;
  std::string method;  ///< auto, exact, liouvillian, trajectories, sparse or mps.
  std::string driver;
  std::optional<double> strength;
  std::optional<double> t;
  double decay = 0;
  double dephasing = 0;
  std::optional<std::uint64_t> trajectories;
  std::optional<double> cutoff;
  std::optional<std::uint64_t> bond;
  std::optional<std::uint64_t> shots;
  std::uint64_t seed = 1;
};

struct QcaPoint {
  std::uint64_t cycle = 0;
  double p_mis = 0;
};

/// A value that could not be computed to its accuracy is empty, and `note` says why.
struct QcaResult {
  Vertex mis_size = 0;                  ///< 0 if a method that samples left it unproven.
  std::optional<std::uint64_t> cycles;  ///< When p_mis holds. Empty for the limit.
  std::optional<double> p_mis;
  std::optional<double> p_mis_err;
  std::optional<std::uint64_t> cycles_to_target;
  bool never_reaches_target = false;  ///< Tells "never" from "unknown".
  std::optional<double> p_mis_peak;
  std::optional<double> p_mis_limit;
  std::vector<QcaPoint> curve;  ///< Every cycle at first, then ever fewer.
  std::string note;
  std::optional<double> mis_weight;
  StateSummary state;  ///< When p_mis holds.
  std::string status;  ///< ok, unproven, censored or unconverged.
};

/// Runs the automaton in this process, on OpenMP's threads. Several threads may call it. It
/// may start MPI and PETSc unless they run, so a program that uses them itself must start them
/// first. Throws InputError, TooLarge and Unconverged.
QcaResult run_qca(const Graph& graph, const QcaOptions& options = {});

}  // namespace misca
