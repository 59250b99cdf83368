#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/random.hpp"
#include "qca/methods/twin/coins.hpp"
#include "qca/methods/twin/pools.hpp"
#include "qca/methods/twin/quick_random.hpp"

namespace misca::qca::twin {

/// How a run finds its next event. All sample the same chain.
enum class Stepping : std::uint8_t {
  cheapest,  ///< Whichever of the two others suits the present set.
  removals,  ///< From one cycle that empties a vertex to the next.
  changes,   ///< From one cycle that changes the set to the next, wherever these are rare enough.
};

/// One history of the classical twin: a Markov chain on the maximal sets.
class Run {
 public:
  explicit Run(const Coins& coins, Stepping stepping = Stepping::cheapest);

  /// Relaxes the independent set `start`, which gives the set of cycle 0.
  void restart(std::span<const Vertex> start, hpc::RandomStream seed);

  /// Goes to the next cycle that changes the size or the weight. Returns false if there is none up
  /// to `horizon`, which ends the run. The history does not depend on the horizon. Not collective;
  /// throws hpc::Interrupted if asked to stop.
  bool advance(std::uint64_t horizon, const hpc::Context& context);

  std::uint64_t cycle() const { return cycle_; }
  Vertex size() const { return size_; }
  double weight() const { return static_cast<double>(weight_) * coins_.weight_unit; }
  std::vector<Vertex> set() const;  ///< Increasing.

 private:
  bool step_to_removal(std::uint64_t horizon);
  bool step_to_change(std::uint64_t horizon);
  void review_stepping();

  double proposal_chance() const;
  void propose(double draw);
  void propose_beside_several(double draw);
  void try_alone(Vertex newcomer);
  void try_in_company(Vertex newcomer);

  std::uint64_t draw_misses(std::size_t tier);
  bool pass_coins_if_all_miss();
  void throw_coins();
  void empty(Vertex v);
  void shuffle_free();
  void refill();
  void cover(Vertex v);
  void enlist(Vertex v);
  void delist(Vertex v);
  void relist_around(Vertex v);
  void relist(Vertex v);

  const Coins& coins_;
  const Graph& graph_;
  Stepping stepping_;
  QuickRandom random_;

  std::uint64_t cycle_ = 0;
  Vertex size_ = 0;
  std::int64_t weight_ = 0;

  /// The low half counts a vertex's occupied neighbours, and its top bit says whether the vertex is
  /// occupied itself. The high half sums those neighbours, so it names a sole one. 0 means free.
  std::vector<std::uint64_t> cover_;
  Pools occupied_;  ///< By tier.
  /// The empty vertices with a sole occupied neighbour, by its tier. Kept only while skipping_.
  Pools exposed_;
  bool skipping_ = false;
  std::int64_t work_to_review_ = 0;

  std::vector<std::uint64_t> misses_;  ///< By tier, the coins that miss before the next one hits.
  double last_chance_ = 0;  ///< The last proposal_chance(), and the next is −1/ln(1 − it).
  double mean_wait_ = 0;

  // Of the present cycle. The free vertices are the first free_count_.
  std::vector<Vertex> emptied_;
  std::vector<Vertex> free_;
  Vertex free_count_ = 0;
};

}  // namespace misca::qca::twin
