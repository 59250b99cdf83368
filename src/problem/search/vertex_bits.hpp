#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "misca/graph.hpp"

namespace misca::problem {

/// A set of vertices below 64·words.
template <std::size_t words>
struct VertexBits {
  std::array<std::uint64_t, words> bits{};

  static VertexBits of(Vertex v) {
    VertexBits set;
    set.insert(v);
    return set;
  }
  void insert(Vertex v) { bits[v / 64] |= std::uint64_t{1} << v % 64; }
  VertexBits operator|(VertexBits other) const {
    for (std::size_t w = 0; w < words; ++w) other.bits[w] |= bits[w];
    return other;
  }
  VertexBits operator-(VertexBits other) const {
    for (std::size_t w = 0; w < words; ++w) other.bits[w] = bits[w] & ~other.bits[w];
    return other;
  }
  VertexBits operator&(const VertexBits& other) const { return *this - (*this - other); }
  bool operator==(const VertexBits&) const = default;

  bool empty() const { return *this == VertexBits(); }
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

  template <class Visit>
  void each(const Visit& visit) const {
    for (std::size_t w = 0; w < words; ++w) {
      for (auto rest = bits[w]; rest != 0; rest &= rest - 1) visit(64 * w + std::countr_zero(rest));
    }
  }
};

}  // namespace misca::problem
