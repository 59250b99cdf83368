#pragma once

#include <fmt/format.h>

#include <iosfwd>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>

#include "graph/instance.hpp"

namespace misca::graph::formats {

/// Collects text, and passes it on in blocks, as gzip members if it packs.
class TextSink {
 public:
  TextSink(std::ostream& stream, bool packs) : stream_(stream), packs_(packs) {}

  template <class... Values>
  void print(fmt::format_string<Values...> pattern, Values&&... values) {
    fmt::format_to(std::back_inserter(text_), pattern, std::forward<Values>(values)...);
    if (text_.size() >= block_bytes) flush();
  }

  /// Must follow the last print().
  void flush();

 private:
  static constexpr std::size_t block_bytes = 1 << 20;
  std::ostream& stream_;
  bool packs_;
  std::string text_;
};

/// In digits that give it back exactly, and with a point: GML takes 1.0e-07, but not 1e-07.
std::string real_text(double value);

/// The weight of a vertex between two texts, in digits that give it back exactly. Empty if the
/// graph has none.
std::string weight_text(const Instance& instance, Vertex v, std::string_view before,
                        std::string_view after = "");

// With vertices numbered in their order.
void write_dimacs(const Instance& instance, TextSink& out);
void write_pace(const Instance& instance, TextSink& out);
void write_metis(const Instance& instance, TextSink& out);
void write_matrix_market(const Instance& instance, TextSink& out);
void write_graph6(const Instance& instance, TextSink& out);
void write_sparse6(const Instance& instance, TextSink& out);
void write_adjacency_matrix(const Instance& instance, TextSink& out);

// With labels.
void write_edge_list(const Instance& instance, TextSink& out);
void write_csv(const Instance& instance, TextSink& out);
void write_tsv(const Instance& instance, TextSink& out);
void write_json(const Instance& instance, TextSink& out);
void write_gml(const Instance& instance, TextSink& out);
void write_graphml(const Instance& instance, TextSink& out);

/// Throws InputError if the graph has no positions.
void write_coordinates(const Instance& instance, TextSink& out);

}  // namespace misca::graph::formats
