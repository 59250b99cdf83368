#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "misca/graph.hpp"

// Sets of vertices as bits, for the methods that keep no Basis.

namespace misca::qca {

using Word = std::uint64_t;
using Bits = std::span<const Word>;  ///< A set of vertices: v is bit v % 64 of word v / 64.

inline std::size_t words_for(Vertex vertices) { return (std::size_t{vertices} + 63) / 64; }
inline bool holds(Bits set, Vertex v) { return (set[v / 64] >> (v % 64) & 1) != 0; }
inline void toggle(std::span<Word> set, Vertex v) { set[v / 64] ^= Word{1} << (v % 64); }

inline Vertex count_of(Bits set) {
  Vertex count = 0;
  for (const Word word : set) count += std::popcount(word);
  return count;
}

template <class Visit>
void for_each_member(Bits set, const Visit& visit) {
  for (std::size_t i = 0; i < set.size(); ++i) {
    for (Word left = set[i]; left != 0; left &= left - 1) {
      visit(static_cast<Vertex>(64 * i + std::countr_zero(left)));
    }
  }
}

/// Each vertex with its neighbours: those that it keeps from being free.
class Blockade {
 public:
  explicit Blockade(const Graph& graph);

  std::size_t words() const { return all_.size(); }
  Bits of(Vertex v) const { return {masks_.data() + v * words(), words()}; }

  bool is_free(Vertex v, Bits set) const {
    const Bits blocking = of(v);
    for (std::size_t i = 0; i < set.size(); ++i) {
      if ((set[i] & blocking[i]) != 0) return false;
    }
    return true;
  }

  void find_free(Bits set, std::span<Word> free) const;

  /// How many vertices are free in the set of these members.
  Vertex count_free(std::span<const Vertex> members) const {
    Vertex count = 0;
    for (std::size_t i = 0; i < words(); ++i) {
      Word blocked = 0;
      for (const Vertex v : members) blocked |= of(v)[i];
      count += std::popcount(all_[i] & ~blocked);
    }
    return count;
  }

 private:
  std::vector<Word> all_;
  std::vector<Word> masks_;
};

}  // namespace misca::qca
