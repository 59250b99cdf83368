#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "misca/graph.hpp"

namespace misca::problem {

/// A set of numbers below 64·words, such as vertices.
template <std::size_t words>
struct BitSet {
  std::array<std::uint64_t, words> bits{};

  static BitSet of(Vertex v) {
    BitSet set;
    set.insert(v);
    return set;
  }
  void insert(Vertex v) { bits[v / 64] |= std::uint64_t{1} << v % 64; }
  void erase(Vertex v) { bits[v / 64] &= ~(std::uint64_t{1} << v % 64); }
  bool contains(Vertex v) const { return (bits[v / 64] >> v % 64 & 1) != 0; }

  BitSet operator|(BitSet other) const {
    for (std::size_t w = 0; w < words; ++w) other.bits[w] |= bits[w];
    return other;
  }
  BitSet operator-(BitSet other) const {
    for (std::size_t w = 0; w < words; ++w) other.bits[w] = bits[w] & ~other.bits[w];
    return other;
  }
  BitSet operator&(const BitSet& other) const { return *this - (*this - other); }
  bool operator==(const BitSet&) const = default;

  bool empty() const { return *this == BitSet(); }
  Vertex size() const {
    Vertex count = 0;
    for (const std::uint64_t word : bits) count += std::popcount(word);
    return count;
  }

  /// The set must not be empty.
  Vertex first() const {
    std::size_t w = 0;
    while (bits[w] == 0) ++w;
    return 64 * w + std::countr_zero(bits[w]);
  }

  /// In increasing order. `visit` may erase the member that it is given.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t w = 0; w < words; ++w) {
      for (auto rest = bits[w]; rest != 0; rest &= rest - 1) visit(64 * w + std::countr_zero(rest));
    }
  }
};

}  // namespace misca::problem
