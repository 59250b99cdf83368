#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/source.hpp"
#include "graph/formats/vertex_weights.hpp"
#include "graph/instance.hpp"

namespace misca::graph::formats {

/// What a file said that a simple undirected graph cannot hold.
struct Dropped {
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;
  std::uint64_t directions = 0;
  std::uint64_t weights = 0;         ///< Of edges and vertices, and any other data on an edge.
  std::uint64_t vertex_weights = 0;  ///< Among those.

  Dropped& operator+=(const Dropped& other);

  /// "dropped 2 loops and 5 weights", or nothing.
  std::string sentence() const;
};

/// Lines of text around the data.
struct SkippedText {
  std::uint64_t lines = 0;
  std::uint64_t first_line = 0;
  std::string first_text;

  void add(std::uint64_t line, std::string_view text);
};

/// A count of edges in a header.
struct StatedEdges {
  std::uint64_t edges = 0;
  std::uint64_t line = 0;
};

/// A graph as its file lists it.
struct Draft {
  Vertex size = 0;
  std::vector<Edge> edges;  ///< With loops and repeats.
  std::vector<std::string> labels;
  bool keeps_order = false;        ///< The file asks that even integer labels stay in its order.
  bool numbered_from_one = false;  ///< In the edges too, and in place of labels.
  std::vector<Position> positions;
  bool micrometres = false;
  std::optional<double> radius;
  VertexWeights weights;

  bool directed = false;
  bool mirrored = false;              ///< The format lists an undirected edge at both its ends.
  std::uint64_t dropped_weights = 0;  ///< Besides those of the vertices.
  std::optional<StatedEdges> stated;
  SkippedText skipped;
  std::vector<Warning> warnings;
  bool certain = false;  ///< No other format need be tried.

  void add_edge(const Source& source, Vertex u, Vertex v) {
    if (edges.size() >= source.options.edge_limit) source.checked_edges(edges.size() + 1);
    edges.emplace_back(u, v);
  }

  template <class... Values>
  void warn(std::uint64_t line, fmt::format_string<Values...> what, Values&&... values) {
    warnings.push_back({line, fmt::format(what, std::forward<Values>(values)...)});
  }

  /// Throws InputError for a file that ends early, or only warns if the user allows that.
  void report_truncation(const Source& source, std::uint64_t line, std::string_view evidence);
};

/// Takes each graph of a file as it is read.
using Emit = std::function<void(Draft)>;

/// A graph, and what the user should be told about it.
struct Reading {
  Instance instance;
  Dropped dropped;
  std::vector<Warning> warnings;
  std::optional<Warning> weight_fault;  ///< Why it lacks the weights that were asked for.
};

/// Builds the graph. Throws InputError if it has fewer edges than were promised.
Reading finish(Draft draft, const Source& source);

}  // namespace misca::graph::formats
