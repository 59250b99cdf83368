#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "hpc/random.hpp"
#include "qca/relax/relax.hpp"

// Without decay and from an independent set, the chain is the random greedy algorithm: each free
// vertex has a clock that rings once, and turns it on if it is still free then.
namespace misca::qca::relax {

/// Exact sums over the runs of a whole number and of its square.
struct WholeSums {
  __uint128_t values = 0;
  __uint128_t squares = 0;

  void add(std::uint64_t value) { merge({value, static_cast<__uint128_t>(value) * value}); }
  void merge(const WholeSums& other) {
    values += other.values;
    squares += other.squares;
  }

  Estimate mean(std::uint64_t runs) const {
    const auto count = static_cast<double>(runs);
    const auto spread = static_cast<double>(runs * squares - values * values);
    return {static_cast<double>(values) / count, std::sqrt(spread / (count - 1)) / count};
  }
};

/// What the orders of the rings tell of the late tail of the unsettled probability, where a count
/// of unsettled runs would need millions of them.
struct RingOrders {
  /// Of the vertices that would have turned on even if they had rung last.
  WholeSums unopposed;

  /// By j, the runs in which j clocks rang after the last vertex turned on.
  std::vector<std::uint64_t> idle_rings;

  void merge(const RingOrders& other);
  auto fields() { return std::tie(unopposed, idle_rings); }

  Estimate time_settled(Vertex clocks, std::uint64_t runs) const;
};

class GreedyRun {
 public:
  struct Outcome {
    Occupation at_t;
    Occupation at_end;
    double settled_at = 0;
  };

  /// The start must be independent.
  GreedyRun(const Problem& problem, std::span<const Vertex> start);

  Vertex clocks() const { return static_cast<Vertex>(free_at_start_.size()); }

  Outcome run(double t, hpc::RandomStream& random, RingOrders& orders);
  /// The active vertices of the last run at its time t, in no order.
  std::span<const Vertex> active() const { return active_; }

 private:
  // A vertex's blocker is its only active neighbour, or one of these.
  static constexpr Vertex nobody = -1;
  static constexpr Vertex several = -2;

  const Problem& problem_;
  const Graph& graph_;
  Occupation start_;
  std::vector<Vertex> free_at_start_;
  std::vector<Vertex> active_;  ///< Those of the start come first.
  std::vector<Vertex> order_;
  std::vector<Vertex> blockers_;
  std::vector<bool> needed_;  ///< Whether the vertex alone has kept another from turning on.
};

}  // namespace misca::qca::relax
