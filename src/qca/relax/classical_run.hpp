#pragma once

#include <span>
#include <vector>

#include "hpc/random.hpp"
#include "misca/graph.hpp"

namespace misca::qca::relax {

/// One history of the Markov chain of the populations, by Gillespie's method. A jump costs the
/// degree of its vertex.
class ClassicalRun {
 public:
  ClassicalRun(const Graph& graph, double decay);

  void restart(std::span<const Vertex> active);

  /// Makes the next jump, unless there is none up to the time `end`, which ends the run.
  bool jump(double end, hpc::RandomStream& random);

  double time() const { return time_; }  ///< Of the last jump.

  /// In no order.
  std::span<const Vertex> active() const { return active_.members; }

  /// Whether the active vertices are a maximal independent set.
  bool settled() const { return restless_.members.empty(); }

 private:
  /// A set with insertion, removal and a uniform choice in constant time.
  struct Pool {
    static constexpr Vertex absent = -1;

    bool has(Vertex v) const { return places[v] != absent; }
    void set(Vertex v, bool member);

    std::vector<Vertex> members;
    std::vector<Vertex> places;  ///< By vertex.
  };

  void flip(Vertex v);

  const Graph& graph_;
  double decay_;
  double time_ = 0;
  Pool active_;
  Pool restless_;  ///< The vertices that are free, or active with an active neighbour.
  std::vector<Vertex> active_neighbours_;
};

}  // namespace misca::qca::relax
