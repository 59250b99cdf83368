#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/instance.hpp"

namespace misca::graph {

namespace formats {
class TextSink;
}

/// A format that graphs can be written in. Each keeps isolated vertices.
struct OutputFormat {
  std::string_view name;
  void (*write)(const Instance&, formats::TextSink&);
  bool keeps_labels = false;
  bool keeps_weights = false;
  bool expects_whole_weights = false;  ///< By its definition, and in other programs.
  bool holds_several = false;
  bool is_dense = false;  ///< It spells out every pair of vertices.

  /// Around and between the graphs of a file.
  std::string_view opening;
  std::string_view separator;
  std::string_view closing;
};

std::vector<std::string> output_format_names();

/// The format of that name or, if the name is empty, of the path's extension. Throws InputError if
/// there is none, or if it cannot hold so many graphs.
const OutputFormat& choose_output_format(const std::string& path, std::string_view name,
                                         std::uint64_t graphs);

/// Throws InputError if the file would be past the limits of reading.
void check_output_size(const OutputFormat& format, Vertex vertices);

/// A sentence for the user if the format loses the weights or strains its definition. Else empty.
std::string weights_caveat(const OutputFormat& format, const Instance& instance);

/// Calls its argument with each graph. It may be called more than once.
using GraphSequence = std::function<void(const std::function<void(const Instance&)>&)>;

/// Writes the file whole or not at all, and packs it if the path ends in .gz.
void write_graphs(const std::string& path, const OutputFormat& format, const GraphSequence& graphs);

}  // namespace misca::graph
