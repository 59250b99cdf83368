#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "misca/graph.hpp"

// nauty's one-line codes: graph6, sparse6 (after `:`) and digraph6 (after `&`).
namespace misca::graph::formats {

struct DecodedGraph {
  Vertex size = 0;
  std::vector<Edge> edges;
  bool directed = false;
};

/// Whether the characters are those of a code. It may be cut short.
bool has_graph6_alphabet(std::string_view code);

/// Whether it is a whole code, of the length that its vertex count needs.
bool is_graph6_code(std::string_view code);

/// Throws InputError if it is no code, or one of a graph past the limits.
DecodedGraph decode_graph6(std::string_view code, std::uint64_t vertex_limit,
                           std::uint64_t edge_limit);

std::string encode_graph6(const Graph& graph);
std::string encode_sparse6(const Graph& graph);

}  // namespace misca::graph::formats
