#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "misca/graph.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// Decides the vertices one by one. The independent sets among the decided vertices are grouped by
/// which undecided ones they block, since that is all that matters for what can follow. A group is
/// a state. Their number is exponential in the width of the order alone, which is √N in a plane.
///
/// The frontier says how states follow from each other, and its user what a state is worth: a
/// count, a weight, or counts by size. There is one state at the start and one at the end.
class Frontier {
 public:
  static constexpr std::uint32_t blocked = -1;

  /// The states that one becomes without the vertex and with it. New states are numbered in the
  /// order in which the moves name them.
  struct Move {
    std::uint32_t without;
    std::uint32_t with;  ///< Or `blocked`.
  };

  /// The user keeps `value_bytes` for each state, which count for the effort and the memory.
  Frontier(const Graph& graph, std::span<const Vertex> order, double value_bytes, Effort& effort);

  /// Decides the next vertex. False at the end, or once it is plain that the effort or the memory
  /// will not last.
  bool advance();
  bool finished() const { return decided_ == order_.size(); }

  /// The last vertex decided, the move of each state before it, and the number of states now.
  Vertex vertex() const { return order_[decided_ - 1]; }
  std::span<const Move> moves() const { return moves_; }
  std::size_t states() const { return keys_.size() / words_; }

  /// Whether the states are so many that the pass may be a long one.
  bool wide() const { return states() > 50'000; }

  /// With the values of the states, this is all that a checkpoint needs.
  auto progress() { return std::tie(decided_, keys_); }
  using Progress = std::tuple<std::size_t, std::vector<std::uint64_t>>;

  /// The user has kept so many bytes for good.
  void keep(double bytes) { kept_bytes_ += bytes; }

 private:
  void assign_bits();
  bool affordable() const;
  std::uint32_t number_of_last_key();

  const Graph& graph_;
  std::span<const Vertex> order_;
  Effort& effort_;
  double value_bytes_;
  double kept_bytes_ = 0;

  std::vector<Vertex> place_;    ///< By vertex, in the order.
  std::vector<Vertex> bit_;      ///< By vertex, in the keys, while it can be blocked.
  std::vector<Vertex> plateau_;  ///< By place, for how many places the cut gets no narrower.
  std::size_t words_ = 1;        ///< Of a key.
  std::size_t decided_ = 0;

  std::vector<std::uint64_t> keys_;  ///< By state, the vertices that it blocks.
  std::vector<std::uint64_t> old_keys_;
  std::vector<std::uint32_t> table_;  ///< The states by the hash of their keys.
  std::vector<Move> moves_;
};

}  // namespace misca::problem
