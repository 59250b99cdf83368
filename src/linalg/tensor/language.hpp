#pragma once

#include <cstdint>
#include <vector>

namespace misca::linalg::tensor {

using Index = std::uint32_t;

/// A letter that a site may hold, between a sector of the bond on its left and one on its right.
struct Arc {
  Index left = 0;
  Index right = 0;
  Index letter = 0;
};

/// A set of words with one letter for each site: the paths along the arcs of a finite automaton,
/// whose states are called sectors. Bond i lies to the left of site i, and the outer bonds have one
/// sector. No two arcs leave a sector with the same letter, so each word has one path.
struct Language {
  std::vector<Index> sectors;          ///< How many each bond has.
  std::vector<std::vector<Arc>> arcs;  ///< By site.

  std::size_t size() const { return arcs.size(); }
  Index width() const;  ///< The most sectors of a bond.
};

/// The same words with the fewest sectors, if each sector can be reached from the left or has no
/// arc. Any sector of the last bond ends a word.
Language minimised(Language language);

/// A word of each, side by side, with the letters 2a + b for a and b from {0, 1}. Sectors and arcs
/// are numbered like the elements of a matrix with a row for each of `first`.
Language pairs_of(const Language& first, const Language& second);

}  // namespace misca::linalg::tensor
