#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "misca/graph.hpp"
#include "pca/sampler/lanes.hpp"
#include "pca/sampler/random_kernel.hpp"

namespace misca::pca {

/// The moves of a sweep, with the probabilities, times 2⁶⁴, of accepting those that lose weight.
struct MetropolisMoves {
  struct Site {
    std::uint64_t removal;
    std::uint32_t swaps;  ///< So many of the list are on edges of this vertex.
  };
  struct Swap {
    enum Heavier : std::uint8_t { neither, site, partner };

    std::uint64_t loss;  ///< For the move away from the heavier end.
    Vertex partner_vertex;
    Heavier heavier;
  };

  std::vector<Site> sites;
  std::vector<Swap> swaps;
};

/// Fair bits, a row of one for each lane at a time.
struct RandomRows {
  Generators generators;
  std::array<LaneSet, 128> rows;
  std::size_t used = rows.size();
};

/// One sweep of 512 runs. sets[v] holds the lanes in which v is occupied.
void metropolis_sweep(const Graph& graph, const MetropolisMoves& moves, RandomRows& random,
                      std::span<LaneSet> sets);

}  // namespace misca::pca
