#include "pca/sampler/block.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace misca::pca {
namespace {

/// Keeps the books of a block: which lane holds a run, and since when.
class BlockRunner {
 public:
  BlockRunner(const Block& block, Lattice& lattice, Tally& tally)
      : block_(block), lattice_(lattice), tally_(tally), waiting_(block.runs) {
    lattice_.reset(block.runs);
    for (std::size_t lane = 0; lane < lattice_.lanes(); ++lane) all_.insert(lane);
    start_runs();
  }

  void run(BlockProgress& progress) {
    Tosses tosses({block_.seed, block_.index}, block_.coins[0], block_.site_coins);
    for (std::uint64_t round = 0; running_count_ + waiting_ > 0; ++round) {
      if (block_.coins.size() > 1 && round % block_.rounds_per_coin == 0) {
        tosses.change(block_.coins[round / block_.rounds_per_coin % block_.coins.size()]);
      }
      lattice_.advance(tosses, unsettled_);
      time_ += round_steps;
      end_settled_runs();
      if (time_ - earliest_start_ > block_.max_steps) censor_old_runs();
      waiting_ > 0 ? refill() : shrink();
      const Sweep& sweep = lattice_.sweep();
      progress.advance(round_steps * (sweep.sites.size() + sweep.neighbours.size()),
                       time_ - earliest_start_, running_count_ + waiting_);
    }
    tally_sets();
  }

 private:
  void start_runs() {
    (all_ - running_).for_each([&](std::size_t lane) {
      if (waiting_ == 0) return;
      --waiting_;
      ++running_count_;
      running_.insert(lane);
      start_[lane] = time_;
    });
    drain_start_ = time_;
  }

  void end_run(std::size_t lane) {
    running_.erase(lane);
    --running_count_;
  }

  void end_settled_runs() {
    (running_ - unsettled_.back()).for_each([&](std::size_t lane) {
      std::uint64_t steps = time_ - round_steps - start_[lane];
      for (const LaneSet& lanes : unsettled_) steps += lanes.contains(lane) ? 1 : 0;
      end_run(lane);
      if (steps > block_.max_steps) {
        ++tally_.censored;
      } else {
        tally_.add_steps(steps);
        absorbed_.insert(lane);
      }
    });
  }

  void censor_old_runs() {
    earliest_start_ = time_;
    running_.for_each([&](std::size_t lane) {
      if (time_ - start_[lane] > block_.max_steps) {
        end_run(lane);
        ++tally_.censored;
      } else {
        earliest_start_ = std::min(earliest_start_, start_[lane]);
      }
    });
  }

  /// A maximal set stays as it is, so this can wait until its lane is needed.
  void tally_sets() {
    if (absorbed_.empty()) return;
    std::array<Vertex, most_lanes> sizes;
    lattice_.measure(absorbed_, sizes);
    absorbed_.for_each([&](std::size_t lane) { tally_.sizes.add(sizes[lane]); });
    if (tally_.weighted()) {
      std::array<double, most_lanes> weights;
      lattice_.weigh(absorbed_, weights);
      offer_best(weights);
      std::size_t count = 0;
      absorbed_.for_each([&](std::size_t lane) { weights[count++] = weights[lane]; });
      tally_.weights.add(std::span(weights).first(count));
    } else {
      offer_best(sizes);
    }
    absorbed_ = {};
  }

  template <class Score>
  void offer_best(const std::array<Score, most_lanes>& scores) {
    std::size_t best = absorbed_.first();
    absorbed_.for_each([&](std::size_t lane) {
      if (scores[lane] > scores[best]) best = lane;
    });
    tally_.offer_best(scores[best], block_.index, [&] { return lattice_.active_vertices(best); });
  }

  /// Waits until idle lanes have wasted about as much as this costs.
  void refill() {
    constexpr std::size_t cost_in_lane_rounds = 48;
    idle_lane_rounds_ += lattice_.lanes() - running_count_;
    if (idle_lane_rounds_ < cost_in_lane_rounds) return;
    idle_lane_rounds_ = 0;
    tally_sets();
    lattice_.clear({all_ - running_});
    start_runs();
  }

  /// Once no run waits, sites freeze in all lanes and lanes fall idle. Both are taken out.
  void shrink() {
    if (running_count_ == 0) return;
    if (time_ >= next_drop_) {
      lattice_.drop_frozen(running_);
      next_drop_ = time_ + round_steps + (time_ - drain_start_) / 4;
    }
    // Moving lanes touches every site, which does not pay when few are left in the sweep.
    const bool pays = 4 * lattice_.sweep().site_count() >= lattice_.sites();
    if (pays && 64 * words_for(running_count_) < lattice_.lanes()) narrow();
  }

  void narrow() {
    tally_sets();
    const std::size_t lanes = 64 * words_for(running_count_);
    std::vector<std::pair<std::size_t, std::size_t>> moves;
    moves.reserve(running_count_);
    std::size_t hole = 0;
    running_.for_each([&](std::size_t lane) {
      if (lane < lanes) return;
      while (running_.contains(hole)) ++hole;
      moves.emplace_back(lane, hole);
      start_[hole] = start_[lane];
      running_.insert(hole);
      running_.erase(lane);
    });
    lattice_.narrow(moves, lanes);
  }

  const Block& block_;
  Lattice& lattice_;
  Tally& tally_;

  std::uint64_t waiting_;  ///< Runs that have no lane yet.
  std::size_t running_count_ = 0;
  std::size_t idle_lane_rounds_ = 0;  ///< Since the last refill.

  // Times, in steps since the block began.
  std::uint64_t time_ = 0;
  std::uint64_t earliest_start_ = 0;  ///< No run that is still going began before it.
  std::uint64_t drain_start_ = 0;     ///< When the last run began.
  std::uint64_t next_drop_ = 0;
  std::array<std::uint64_t, most_lanes> start_;

  LaneSet all_;
  LaneSet running_;
  LaneSet absorbed_;  ///< Those whose sets are not in the tally yet.
  Unsettled unsettled_;
};

}  // namespace

void run_block(const Block& block, Lattice& lattice, BlockProgress& progress, Tally& tally) {
  BlockRunner(block, lattice, tally).run(progress);
}

}  // namespace misca::pca
