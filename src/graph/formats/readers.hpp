#pragma once

#include <cstddef>
#include <string_view>

#include "graph/formats/draft.hpp"

// The formats that announce themselves. Each looks_like_… judges the head of a file, and each
// read_… takes the whole of it in one pass.
namespace misca::graph::formats {

inline constexpr std::size_t head_bytes = 1 << 18;

/// DIMACS and PACE.
bool looks_like_dimacs(std::string_view head);
void read_dimacs(Source& source, const Emit& emit);

/// graph6, sparse6 and digraph6.
bool looks_like_graph6(std::string_view head);
void read_graph6(Source& source, const Emit& emit);

}  // namespace misca::graph::formats
