#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"

// The quantum automaton with the PXP drive and complete relaxation. Each field means what the
// option or column of `misca qca` with the same name does.
namespace misca {

struct QcaOptions {
  double theta = 0.1;
  double target = 0.7;
  std::optional<std::uint64_t> cycles;  ///< By default the first above the target, or the limit.
  bool measure = false;
  std::vector<double> weights;  ///< None, or a positive one for each vertex.
};

struct QcaPoint {
  std::uint64_t cycle = 0;
  double p_mis = 0;
};

/// A value that could not be computed to its accuracy is empty, and `note` says why.
struct QcaResult {
  Vertex mis_size = 0;
  std::optional<std::uint64_t> cycles;  ///< When p_mis holds. Empty for the limit.
  std::optional<double> p_mis;
  std::optional<double> p_mis_err;
  std::optional<std::uint64_t> cycles_to_target;
  bool never_reaches_target = false;  ///< Tells "never" from "unknown".
  std::optional<double> p_mis_peak;
  std::optional<double> p_mis_limit;
  std::vector<QcaPoint> curve;  ///< Every cycle at first, then ever fewer.
  std::string note;
  double mis_weight = 0;
};

/// Runs the exact cycle in this process, on OpenMP's threads. Several threads may call it. It
/// may start MPI and PETSc unless they run, so a program that uses them itself must start them
/// first. Throws InputError, TooLarge and Unconverged.
QcaResult run_qca(const Graph& graph, const QcaOptions& options = {});

}  // namespace misca
