#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"
#include "misca/state.hpp"

// The adiabatic sweep and QAOA. Each field means what the option or column of `misca anneal` or
// `misca qaoa` with the same name does. Simulated annealing is a rule of sample_pca.
namespace misca {

struct AnnealOptions {
  double t = 7.54;
  double delta_start = -6.5;
  double delta_end = 5.5;
  double ramp = 1.0 / 6;
  bool gap = false;  ///< It needs PETSc, as described at run_qca.
  std::optional<std::uint64_t> shots;
  std::uint64_t seed = 1;
  std::vector<double> weights;  ///< None, or a positive one for each vertex.
};

struct QaoaOptions {
  std::vector<double> angles;  ///< θ₁, γ₁, θ₂, …, θ_p. If empty, they are optimised.
  std::optional<std::uint64_t> layers;  ///< For that, by default 3.
  std::optional<std::uint64_t> shots;
  std::uint64_t seed = 1;
  std::vector<double> weights;
};

/// A value that could not be computed to its accuracy is empty, and `note` says why.
struct RivalResult {
  std::optional<double> p_mis;
  std::optional<double> p_mis_filled;
  StateSummary state;
  std::string note;
};

struct AnnealResult : RivalResult {
  std::optional<double> p_mis_err;
  std::optional<double> min_gap;
};

struct QaoaResult : RivalResult {
  std::vector<double> angles;
};

/// Both run on OpenMP's threads, and throw InputError, TooLarge and Unconverged.
AnnealResult anneal(const Graph& graph, const AnnealOptions& options = {});
QaoaResult run_qaoa(const Graph& graph, const QaoaOptions& options = {});

}  // namespace misca
