#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"

// The probabilistic automaton. Each field means what the option or column of `misca pca` with the
// same name does, and has the same value. An unknown value is empty.
namespace misca {

struct PcaOptions {
  double p = 0.9;
  std::uint64_t runs = 1000;
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> max_steps;  ///< By default it follows the graph's size.
  std::optional<Vertex> mis_size;          ///< By default find_mis looks for it.
  std::vector<double> weights;             ///< None, or a positive one for each vertex.
  std::optional<double> mis_weight;        ///< By default find_heaviest_set looks for it.
  std::string rule;  ///< Or a rival: greedy, luby, glauber, or metropolis for simulated annealing.
  std::optional<std::uint64_t> sweeps;  ///< Of simulated annealing.
};

struct SampledPca {
  std::uint64_t absorbed = 0;  ///< If any run was censored, the means and p_mis are unknown.
  std::optional<Vertex> mis_size;
  std::optional<double> p_mis;
  std::optional<double> p_mis_low;  ///< With p_mis_high, the 95% Wilson interval.
  std::optional<double> p_mis_high;
  std::optional<double> mean_steps;
  std::optional<double> mean_steps_err;
  std::optional<double> mean_size;
  std::vector<Vertex> best_set;
  std::optional<double> mis_weight;
  std::optional<double> mean_weight;
};

/// Samples runs on OpenMP's threads. Throws InputError and TooLarge.
SampledPca sample_pca(const Graph& graph, const PcaOptions& options = {});

struct ExactPca {
  Vertex mis_size = 0;
  double p_mis = 0;
  double mean_steps = 0;  ///< Infinite for p = 1 on a graph with an edge.
  double mean_size = 0;
  double mis_weight = 0;
  double mean_weight = 0;
};

/// Solves the Markov chain of a small graph. p = 1 is the limit p → 1. Throws InputError and
/// TooLarge.
ExactPca exact_pca(const Graph& graph, double p);
ExactPca exact_pca(const Graph& graph, double p, const std::vector<double>& weights);

}  // namespace misca
