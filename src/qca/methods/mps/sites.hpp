#pragma once

#include <optional>
#include <vector>

#include "linalg/tensor/language.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::mps {

namespace tensor = linalg::tensor;

/// An order of the vertices in which few of them have a neighbour across any cut.
std::vector<Vertex> site_order(const Graph& graph);

/// The vertices in a row, as the sites of a matrix product state. A site's letter is its
/// occupation.
///
/// A driver that is not real gets one more site, the first, whose letters stand for the real and
/// the imaginary part of an amplitude. There i is the real rotation J, nothing relaxes, and the
/// populations are the sum over both letters.
struct Sites {
  std::vector<std::optional<Vertex>> vertices;
  std::vector<std::vector<std::size_t>> neighbours;  ///< Increasing.
  std::vector<double> weights;                       ///< Relative to their mean.
  std::vector<bool> initial;

  Sites(const Problem& problem, const Protocol& protocol, const std::vector<Vertex>& order);
  Sites(const Problem& problem, const Protocol& protocol)
      : Sites(problem, protocol, site_order(problem.graph())) {}

  std::size_t size() const { return vertices.size(); }
  std::size_t longest_edge() const;
};

// The next two throw TooLarge if a cut is so wide that the sets cannot be told apart across it.

tensor::Language independent_sets(const Sites& sites);
tensor::Language maximal_sets(const Sites& sites);

/// All that the automaton can reach from its start. It excludes neighbours that are both occupied,
/// but lets go of the longest edges if that takes more than `sectors`.
tensor::Language reachable_sets(const Sites& sites, tensor::Index sectors);

/// The start, as a language.
tensor::Language initial_set(const Sites& sites);

struct BestSets {
  tensor::Language words;
  problem::Optimum optimum;
};

/// The heaviest of the maximal sets.
BestSets best_sets(const Problem& problem, const Sites& sites, const tensor::Language& maximal);

}  // namespace misca::qca::mps
