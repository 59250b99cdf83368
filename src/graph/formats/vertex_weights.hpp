#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/source.hpp"

namespace misca::graph::formats {

/// The vertex weights of a file. Unless they are asked for, they are only counted. A fault is
/// noted and not thrown, as it must not sway the choice of the format.
struct VertexWeights {
  std::uint64_t count = 0;
  std::vector<double> values;    ///< In the order of the file, with 0 for none. It may end early.
  std::optional<Warning> fault;  ///< The first.
  char thousands_mark = ',';     ///< The one that this file is not known to use for decimals.

  /// `text` is the weight as the file spells it, and empty if that has none for the vertex.
  void add(const Source& source, Vertex place, std::string_view vertex, std::string_view text,
           std::uint64_t line);

  void note_fault(std::uint64_t line, std::string text);

  /// Gives the instance its weights, or says why it cannot.
  std::optional<Warning> move_into(Instance& instance);
};

/// As the comma in 1,250 may, and not that in 0,250 or 1,25.
bool may_mark_thousands(std::string_view number, char mark);

/// Whether a key or a heading is one such as weight, node_weight or "Weight (kg)".
bool names_weight(std::string_view name);

}  // namespace misca::graph::formats
