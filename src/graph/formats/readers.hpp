#pragma once

#include <string_view>

#include "graph/formats/draft.hpp"

// The formats that announce themselves. Each looks_like_… judges the head of a file, and each
// read_… takes the whole of it in one pass.
namespace misca::graph::formats {

/// DIMACS and PACE.
bool looks_like_dimacs(std::string_view head);
void read_dimacs(Source& source, const Emit& emit);

// These two judge and take bytes, where the others have text.
bool looks_like_binary_dimacs(std::string_view bytes);
void read_binary_dimacs(Source& source, const Emit& emit);
bool looks_like_npy(std::string_view bytes);
void read_npy(Source& source, const Emit& emit);

bool looks_like_graphs_jl(std::string_view head);
void read_graphs_jl(Source& source, const Emit& emit);

/// graph6, sparse6 and digraph6.
bool looks_like_graph6(std::string_view head);
void read_graph6(Source& source, const Emit& emit);
Draft decode_graph6(std::string_view code, const Source& source);

bool looks_like_matrix_market(std::string_view head);
void read_matrix_market(Source& source, const Emit& emit);

bool looks_like_gml(std::string_view head);
void read_gml(Source& source, const Emit& emit);

/// Any XML, so that its reader can say when it is not GraphML.
bool looks_like_xml(std::string_view head);
void read_graphml(Source& source, const Emit& emit);

/// Edges with a sign between their ends, as in {1 <-> 2, 2 <-> 3}.
bool looks_like_arrows(std::string_view head);
void read_arrows(Source& source, const Emit& emit);

/// Graphs and atoms in JSON objects. A list of lists is a table instead.
bool looks_like_json(std::string_view head);
void read_json(Source& source, const Emit& emit);

/// What the file is, as in "a Pajek file", if it is in a format that is not read and that could
/// pass for an edge list. Otherwise empty.
std::string_view foreign_format(std::string_view head, std::string_view extension);

}  // namespace misca::graph::formats
