#include "graph/formats/graph6_code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <optional>

#include "graph/formats/words.hpp"
#include "misca/errors.hpp"

namespace misca::graph::formats {
namespace {

/// Each character holds six bits, the highest first, as its distance from this one.
constexpr char graph6_zero = '?';

class SixBitReader {
 public:
  explicit SixBitReader(std::string_view text) : text_(text) {}
  std::uint64_t left() const { return 6 * text_.size() - position_; }
  std::uint64_t take(int bits) {
    std::uint64_t value = 0;
    for (; bits > 0; --bits, ++position_) {
      value = value << 1 | ((text_[position_ / 6] - graph6_zero) >> (5 - position_ % 6) & 1);
    }
    return value;
  }

  /// The vertex count has 6, 18 or 36 bits, after no, one or two characters of all ones.
  std::optional<std::uint64_t> take_size() {
    const int marks = text_.starts_with("~~") ? 2 : text_.starts_with('~') ? 1 : 0;
    const int bits = marks == 0 ? 6 : 18 * marks;
    if (left() < 6U * marks + bits) return std::nullopt;
    take(6 * marks);
    return take(bits);
  }

 private:
  std::string_view text_;
  std::uint64_t position_ = 0;
};

class SixBitWriter {
 public:
  explicit SixBitWriter(std::uint64_t size) {
    const int marks = size < 63 ? 0 : size < 258048 ? 1 : 2;
    put(0xfff, 6 * marks);
    put(size, marks == 0 ? 6 : 18 * marks);
  }
  void put(std::uint64_t value, int bits) {
    while (bits-- > 0) {
      if (free_bits == 0) text += graph6_zero;
      free_bits = (free_bits + 5) % 6;
      text.back() = static_cast<char>(text.back() + ((value >> bits & 1) << free_bits));
    }
  }

  std::string text;
  int free_bits = 0;
};

std::string_view without_kind_mark(std::string_view code) {
  return code.substr(code.starts_with(':') || code.starts_with('&') ? 1 : 0);
}

/// The bits of the matrix, or of its upper triangle. A real number, as it may pass 2⁶⁴.
double matrix_bits(double size, bool directed) {
  return directed ? size * size : size * (size - 1) / 2;
}

int sparse6_width(std::uint64_t size) { return size < 2 ? 0 : std::bit_width(size - 1); }

/// Each entry is a bit that steps the current vertex, and a vertex to jump ahead to or to join.
template <class Add>
void decode_sparse6_edges(SixBitReader& bits, Vertex size, const Add& add) {
  const int width = sparse6_width(size);
  std::uint64_t current = 0;
  while (bits.left() > static_cast<std::uint64_t>(width)) {
    current += bits.take(1);
    const std::uint64_t other = bits.take(width);
    if (other > current) {
      current = other;
    } else if (current < size) {
      add(other, current);
    }
    if (current >= size) break;
  }
  if (bits.left() >= 6) throw InputError("the sparse6 code is cut short or damaged");
}

}  // namespace

bool has_graph6_alphabet(std::string_view code) {
  code = without_kind_mark(code);
  return !code.empty() &&
         std::all_of(code.begin(), code.end(), [](char c) { return c >= graph6_zero && c <= '~'; });
}

bool is_graph6_code(std::string_view code) {
  if (!has_graph6_alphabet(code)) return false;
  SixBitReader bits(without_kind_mark(code));
  const auto size = bits.take_size();
  if (!size || code.starts_with(':')) return size.has_value();
  const double padding = bits.left() - matrix_bits(*size, code.starts_with('&'));
  if (padding < 0 || padding >= 6) return false;
  return ((code.back() - graph6_zero) & ((1 << static_cast<int>(padding)) - 1)) == 0;
}

DecodedGraph decode_graph6(std::string_view code, std::uint64_t vertex_limit,
                           std::uint64_t edge_limit) {
  SixBitReader bits(without_kind_mark(code));
  const auto size = has_graph6_alphabet(code) ? bits.take_size() : std::nullopt;
  if (!size) throw InputError(excerpt(code) + " is no graph6 or sparse6 code");
  if (*size > vertex_limit) {
    throw InputError(
        fmt::format("the code claims {} vertices, and the limit is {}", *size, vertex_limit));
  }
  if (!is_graph6_code(code)) {
    throw InputError(fmt::format("{} is truncated or damaged: it is no graph6 code for {}",
                                 excerpt(code), counted(*size, "vertex")));
  }
  DecodedGraph graph{.size = static_cast<Vertex>(*size), .directed = code.starts_with('&')};
  const auto add = [&](Vertex u, Vertex v) {
    if (graph.edges.size() == edge_limit) {
      throw InputError(fmt::format("the code has more edges than the limit of {}", edge_limit));
    }
    graph.edges.emplace_back(u, v);
  };
  if (code.starts_with(':')) {
    decode_sparse6_edges(bits, graph.size, add);
    return graph;
  }
  for (Vertex v = 0; v < graph.size; ++v) {
    for (Vertex u = 0; u < (graph.directed ? graph.size : v); ++u) {
      if (bits.take(1) != 0) add(u, v);
    }
  }
  return graph;
}

std::string encode_graph6(const Graph& graph) {
  SixBitWriter bits(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) bits.put(graph.adjacent(v, u) ? 1 : 0, 1);
  }
  return bits.text;
}

std::string encode_sparse6(const Graph& graph) {
  SixBitWriter bits(graph.size());
  const int width = sparse6_width(graph.size());
  Vertex current = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbours(v)) {
      if (u > v) break;
      if (v > current + 1) {
        bits.put(1, 1);
        bits.put(current = v, width);
      }
      bits.put(v - current, 1);
      bits.put(u, width);
      current = v;
    }
  }
  // Padding is ones, but for the case where they would read as a loop on the last vertex.
  const bool would_loop =
      bits.free_bits > width && graph.size() == Vertex{1} << width && current + 2 == graph.size();
  if (would_loop) bits.put(0, 1);
  bits.put(0x3f, bits.free_bits);
  return ":" + bits.text;
}

}  // namespace misca::graph::formats
