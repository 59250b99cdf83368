#pragma once

#include "graph/formats/draft.hpp"
#include "graph/formats/table/layout.hpp"

// The formats without a signature. Each reader starts again at the top of the file, and throws
// Mismatch as soon as the text is not in its format, so that all can be tried on one file.
namespace misca::graph::formats {

/// Two labels in each row. Unless it is forced, a row that may be a remark is refused.
Draft read_edge_list(Source& source, const Layout& layout);

/// The same, with such rows taken for remarks.
Draft read_annotated_edge_list(Source& source, const Layout& layout);

/// The same, after a first column that counts the rows.
Draft read_numbered_edge_list(Source& source, const Layout& layout);

/// Numbered edges below `VERTICES EDGES`, as in the Gset and rudy files.
Draft read_counted_edge_list(Source& source, const Layout& layout);

/// A vertex and its neighbours in each row.
Draft read_adjacency_list(Source& source, const Layout& layout);

Draft read_adjacency_matrix(Source& source, const Layout& layout);
Draft read_metis(Source& source, const Layout& layout);

/// An atom in each row.
Draft read_coordinates(Source& source, const Layout& layout);

/// The same, where the first column is a label even though it holds numbers.
Draft read_numbered_coordinates(Source& source, const Layout& layout);

/// The same, with the whole point in one cell: "0.5, 1".
Draft read_point_column(Source& source, const Layout& layout);

/// A 1 for each occupied site of a square lattice, and a 0 for each empty one.
Draft read_mask(Source& source, const Layout& layout);

/// A row of x and a row of y, or one of sources and one of targets.
Draft read_transposed_coordinates(Source& source, const Layout& layout);
Draft read_transposed_edge_list(Source& source, const Layout& layout);

/// Row i lists the neighbours of vertex i, counted from 0 or from 1.
Draft read_neighbour_lists(Source& source, const Layout& layout);

}  // namespace misca::graph::formats
