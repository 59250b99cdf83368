#pragma once

#include <optional>
#include <string>
#include <vector>

#include "misca/errors.hpp"
#include "misca/graph.hpp"

namespace misca {

struct LoadOptions {
  std::string format;            ///< As for --format. Empty tells it from the content.
  std::optional<double> radius;  ///< Joins atoms that are no farther apart.
  bool weights = false;          ///< Takes the vertex weights, which the file must then have.
};

struct LoadedGraph {
  Graph graph;
  std::vector<std::string> labels;    ///< The source's name for each vertex.
  std::vector<std::string> warnings;  ///< What was dropped, such as loops and weights.
  std::vector<double> weights;        ///< By vertex, if they were asked for.
};

/// Reads a name such as `chain:7`, or a file that holds one graph. Throws InputError.
LoadedGraph load_graph(const std::string& source, const LoadOptions& options = {});

}  // namespace misca
