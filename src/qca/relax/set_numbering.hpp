#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "hpc/team.hpp"
#include "problem/problem.hpp"

namespace misca::qca::relax {

/// Numbers the independent sets of each size in dictionary order without storing them, so that a
/// rank can go through its own share and name any other set. It is a decision diagram with one node
/// for each set of vertices that can remain available once the lower ones are decided.
class SetNumbering {
 public:
  static constexpr Vertex most_vertices = 4096;

  /// Nothing if the graph has more than `most_sets` independent sets, or too many vertices, or the
  /// diagram would take more than `bytes`. It finds that out early.
  static std::optional<SetNumbering> of(const Graph& graph, double most_sets, double bytes);

  Vertex largest_size() const { return largest_size_; }
  std::uint64_t count(Vertex size) const { return count(root_, static_cast<int>(size)); }
  std::uint64_t total() const;
  /// Of the problem on the graph that was numbered.
  problem::Optimum optimum(const problem::Problem& problem) const;

  /// Gets a set's number, its vertices in increasing order, and for each of these the number of the
  /// set without it.
  using Visit = std::function<void(std::uint64_t number, std::span<const Vertex> members,
                                   std::span<const std::uint64_t> parents)>;

  /// Visits the sets of one size that have these numbers, in order.
  void walk(Vertex size, hpc::Range numbers, const Visit& visit) const;

 private:
  class Builder;
  class Walker;

  /// Node 0 has no vertex left, and other nodes come after those they lead to.
  struct Node {
    Vertex vertex;  ///< The lowest available one.
    std::uint32_t with;
    std::uint32_t without;
  };

  /// The independent sets of `size` vertices, from −1 up, among those available at the node.
  std::uint64_t count(std::uint32_t node, int size) const {
    return counts_[(size + 1) * nodes_.size() + node];
  }
  void count_by_size();

  std::vector<Node> nodes_;
  std::vector<std::uint64_t> counts_;
  std::uint32_t root_ = 0;
  Vertex largest_size_ = 0;
};

}  // namespace misca::qca::relax
