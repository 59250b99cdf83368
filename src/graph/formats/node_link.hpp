#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "graph/formats/labels.hpp"
#include "graph/formats/position_keys.hpp"

namespace misca::graph::formats {

/// Builds a graph whose file declares nodes by id and joins them by those ids, in any order.
/// Errors are InputErrors that name the given line.
class NodeLinkBuilder {
 public:
  explicit NodeLinkBuilder(const Source& source) : source_(source), ids_(source), labels_(source) {}

  /// The labels replace the ids if each node has one of its own. `label` and `weight` may be empty.
  void add_node(std::string_view id, std::string_view label, std::string_view weight,
                std::uint64_t line, const NodePosition& place = {});
  void add_link(std::string_view from, std::string_view to, std::uint64_t line);

  /// Takes the graph's attribute `unit`, that of positions which name none. Others are ignored.
  void add_attribute(std::string_view key, std::string_view value);

  /// Throws if a link names a node that was never declared. Positions are kept if every node has
  /// one.
  Draft close();

  /// For the reader to note directions and dropped weights.
  Draft draft;

 private:
  static constexpr std::uint64_t declared = UINT64_MAX;
  Vertex number_of(std::string_view id, std::uint64_t line);
  void close_positions();

  const Source& source_;
  std::optional<double> micrometres_;  ///< In the graph's unit.
  std::optional<Warning> unplaced_;    ///< The first node without a position.
  LabelTable ids_;
  LabelTable labels_;
  std::vector<Vertex> declared_;      ///< Numbers of ids, in the order of the file.
  std::vector<std::uint64_t> lines_;  ///< By number: where the id first came up, or `declared`.
};

}  // namespace misca::graph::formats
