#include <algorithm>
#include <bit>
#include <utility>

#include "base/text.hpp"
#include "graph/formats/readers.hpp"
#include "graph/formats/words.hpp"
#include "graph/formats/writers.hpp"

// nauty's one-line codes: graph6, sparse6 (after `:`) and digraph6 (after `&`).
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
void decode_sparse6_edges(SixBitReader& bits, const Source& source, Draft& draft) {
  const Vertex size = draft.size;
  const int width = sparse6_width(size);
  std::uint64_t current = 0;
  while (bits.left() > static_cast<std::uint64_t>(width)) {
    current += bits.take(1);
    const std::uint64_t other = bits.take(width);
    if (other > current) {
      current = other;
    } else if (current < size) {
      draft.add_edge(source, other, current);
    }
    if (current >= size) break;
  }
  if (bits.left() >= 6) source.fail("the sparse6 code is cut short or damaged");
}

/// Whether the characters are those of a code. It may be cut short.
bool has_graph6_alphabet(std::string_view code) {
  code = without_kind_mark(code);
  return !code.empty() &&
         std::ranges::all_of(code, [](char c) { return c >= graph6_zero && c <= '~'; });
}

/// Whether it is a whole code, of the length that its vertex count needs.
bool is_graph6_code(std::string_view code) {
  if (!has_graph6_alphabet(code)) return false;
  SixBitReader bits(without_kind_mark(code));
  const auto size = bits.take_size();
  if (!size || code.starts_with(':')) return size.has_value();
  const double padding = bits.left() - matrix_bits(*size, code.starts_with('&'));
  if (padding < 0 || padding >= 6) return false;
  return ((code.back() - graph6_zero) & ((1 << static_cast<int>(padding)) - 1)) == 0;
}

/// The code on a line. Empty for comments, and for the messages that nauty's programs print.
std::string_view graph6_code_on(std::string_view line) {
  line = base::trim(line);
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(header)) return line.substr(header.size());
  }
  const bool remark = line.starts_with('#') || line.starts_with(">A") || line.starts_with(">Z");
  return remark ? std::string_view() : line;
}

/// Whether the line is words for people rather than a damaged code.
bool is_prose_among_codes(std::string_view line) {
  return !is_graph6_code(take_word(line)) && !take_word(line).empty();
}

}  // namespace

Draft decode_graph6(std::string_view code, const Source& source) {
  SixBitReader bits(without_kind_mark(code));
  const auto size = has_graph6_alphabet(code) ? bits.take_size() : std::nullopt;
  if (!size) source.fail("{} is no graph6 or sparse6 code", excerpt(code));
  Draft draft{.size = source.checked_vertices(*size), .directed = code.starts_with('&')};
  if (!is_graph6_code(code)) {
    source.fail("{} is truncated or damaged: it is no graph6 code for {}", excerpt(code),
                counted(*size, "vertex"));
  }
  if (code.starts_with(':')) decode_sparse6_edges(bits, source, draft);
  if (draft.size == 0) source.fail("the graph has no vertices");
  for (Vertex v = 0; v < draft.size && !code.starts_with(':'); ++v) {
    for (Vertex u = 0; u < (draft.directed ? draft.size : v); ++u) {
      if (bits.take(1) != 0) draft.add_edge(source, u, v);
    }
  }
  return draft;
}

bool looks_like_graph6(std::string_view head) {
  if (head.starts_with(">>") && head.find("6<<") < 12) return true;
  if (head.size() == head_bytes && has_graph6_alphabet(head)) return true;
  int codes = 0;
  int others = 0;
  while (!head.empty() && codes + others < 50) {
    const std::string_view code = graph6_code_on(take_line(head));
    // A title may happen to be a code, but then the rows below it are no single words.
    if (is_graph6_code(code)) {
      ++codes;
    } else if (!code.empty() && !has_graph6_alphabet(code)) {
      ++others;
    }
  }
  return codes > others;
}

void read_graph6(Source& source, const Emit& emit) {
  // A graph is held back for one line, so that it can carry the note on text that follows it.
  std::optional<Draft> held;
  SkippedText skipped;
  while (const auto line = source.text.line()) {
    const std::string_view code = graph6_code_on(*line);
    if (code.empty()) continue;
    if (is_prose_among_codes(code)) {
      skipped.add(source.text.line_number(), code);
      continue;
    }
    if (code.starts_with(';')) source.fail("incremental sparse6 is not read: use nauty-copyg -s");
    Draft graph = decode_graph6(code, source);
    if (held) emit(std::move(*held));
    held = std::move(graph);
  }
  if (!held) source.fail_at(0, "there is no graph6 or sparse6 code");
  held->skipped = skipped;
  emit(std::move(*held));
}

void write_graph6(const Instance& instance, TextSink& out) {
  const Graph& graph = instance.graph;
  SixBitWriter bits(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) bits.put(graph.adjacent(v, u) ? 1 : 0, 1);
  }
  out.print("{}\n", bits.text);
}

void write_sparse6(const Instance& instance, TextSink& out) {
  const Graph& graph = instance.graph;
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
  out.print(":{}\n", bits.text);
}

}  // namespace misca::graph::formats
