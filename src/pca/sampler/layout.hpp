#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "misca/graph.hpp"

namespace misca::pca {

/// The sites that a step updates, as one stream that is read from front to back. For each site it
/// holds its place, its degree, and the places of its neighbours. A place is the index of the
/// site's first word in a configuration.
struct Sweep {
  std::vector<std::uint32_t> stream;
  std::size_t sites = 0;
};

/// A graph as the kernel wants it: its vertices renumbered as sites, each with `stride` words.
struct Layout {
  Layout(const Graph& graph, std::size_t words_per_site);

  std::size_t stride;
  std::vector<Vertex> vertex_at;  ///< By site.
  Sweep sweep;                    ///< Over all sites.
};

}  // namespace misca::pca
