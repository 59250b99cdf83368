#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "misca/graph.hpp"
#include "qca/protocol.hpp"

namespace misca::qca::liouvillian {

/// The occupied vertices, increasing.
using Configuration = std::vector<Vertex>;

/// The space that a protocol needs: the full one also if its start is not independent.
Space space_of(const Graph& graph, const Protocol& protocol);

/// The configurations that number the rows and columns of a density matrix.
class Configurations {
 public:
  /// All of a space, in the dictionary order of their bit strings. Check the memory first.
  Configurations(const Graph& graph, Space space);

  /// These, in this order. They must include the maximum independent sets.
  Configurations(const Graph& graph, std::vector<Configuration> list);

  const Graph& graph() const { return graph_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(list_.size()); }
  const Configuration& operator[](std::size_t index) const { return list_[index]; }

  /// The index of a configuration, in a whole space that has it.
  std::uint32_t find(const Configuration& configuration) const;

  /// Character i is '1' if vertex i is occupied, else '0'.
  std::string bits(std::size_t index) const;

  /// The indices of the maximal independent sets, and the size of the largest.
  std::span<const std::uint32_t> maximal_sets() const { return maximal_sets_; }
  Vertex mis_size() const { return mis_size_; }

  /// The total on the maximum independent sets of one value for each configuration.
  double p_mis(std::span<const double> populations) const;

 private:
  Graph graph_;
  std::vector<Configuration> list_;
  std::vector<std::uint32_t> maximal_sets_;
  Vertex mis_size_ = 0;
};

}  // namespace misca::qca::liouvillian
