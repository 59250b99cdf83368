#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "problem/problem.hpp"

namespace misca::pca {

/// The sites that a step updates, laid out to be read from front to back. A place is the index of
/// a site's first word in a configuration.
struct Sweep {
  struct Site {
    std::uint32_t place = 0;
    std::uint32_t degree = 0;
  };

  /// The kernel asks for memory this many entries early, so both lists go on for that much longer.
  static constexpr std::size_t sites_ahead = 24;
  static constexpr std::size_t neighbours_ahead = 64;

  std::vector<Site> sites;
  std::vector<std::uint32_t> neighbours;  ///< Their places, for one site after another.

  std::size_t site_count() const { return sites.size() - sites_ahead; }

  /// Ends the lists after so many entries, and pads them.
  void end_at(std::size_t site_entries, std::size_t neighbour_entries) {
    sites.resize(site_entries + sites_ahead);
    neighbours.resize(neighbour_entries + neighbours_ahead);
  }
};

/// A graph as the kernel wants it: its vertices renumbered as sites, each with `stride` words.
struct Layout {
  /// The problem must outlive it. With weights, the order is quickest at this p.
  Layout(const problem::Problem& laid_out, std::size_t words_per_site, double p);

  const problem::Problem& problem;
  std::size_t stride;
  std::vector<Vertex> vertex_at;  ///< By site.
  std::vector<double>
      weights;  ///< By site, if they differ. Zeros pad them to whole bytes of sites.
  Sweep sweep;  ///< Over all sites.
};

}  // namespace misca::pca
