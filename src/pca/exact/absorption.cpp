#include "pca/exact/absorption.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "pca/exact/transient_chain.hpp"

// An active vertex without an active neighbour is frozen, and so are its neighbours. Every other
// active vertex is 0 after the next step, as is each of its neighbours. So all that matters of a
// configuration is its frozen active set and its free set: the next step activates a random subset
// of the free set. That lumps 2^N configurations into far fewer states.
//
// The frozen set only grows. The states that share one form a transient chain, and these chains
// are solved one after another, each passing its probability on to larger frozen sets.
namespace misca::pca {
namespace {

/// The vertices that are adjacent to some vertex of a set, from a table for each of its bytes.
class Neighbourhoods {
 public:
  explicit Neighbourhoods(const Graph& graph) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      VertexMask around = 0;
      for (const Vertex u : graph.neighbours(v)) around |= 1U << u;
      auto& table = tables_[v / 8];
      const unsigned bit = 1U << v % 8;
      for (unsigned lower = 0; lower < bit; ++lower) table[bit | lower] = table[lower] | around;
    }
  }

  VertexMask operator()(VertexMask set) const {
    return tables_[0][set & 255] | tables_[1][set >> 8 & 255] | tables_[2][set >> 16 & 255] |
           tables_[3][set >> 24];
  }

 private:
  std::array<std::array<VertexMask, 256>, 4> tables_{};
};

template <class Number>
class AbsorptionSolver {
 public:
  /// chance(a, b) is p^a·(1 − p)^b.
  template <class Chance>
  AbsorptionSolver(const Graph& graph, const hpc::Context& context, const Chance& chance)
      : context_(context), around_(graph), all_((1U << graph.size()) - 1) {
    require_memory_for(0);
    reached_.resize(all_ + 1);
    index_.resize(all_ + 1);
    for (Vertex free = 0; free <= graph.size(); ++free) {
      std::vector<Number>& chances = chances_.emplace_back();
      for (Vertex active = 0; active <= free; ++active) {
        chances.push_back(chance(active, free - active));
      }
    }
    arrive(0, all_, chance(0, 0));
  }

  Absorption<Number> solve() {
    // A superset is a larger number, so each frozen set has received all that it will by its turn.
    for (frozen_ = 0; frozen_ <= all_; ++frozen_) {
      if (!reached_[frozen_]) continue;
      const VertexMask live = all_ & ~(frozen_ | around_(frozen_));
      if (live == 0) {
        result_.maximal_sets.emplace_back(frozen_, take_arrival(0));
      } else {
        pass_through(live);
      }
    }
    return std::move(result_);
  }

 private:
  static std::uint64_t key_of(VertexMask frozen, VertexMask free) {
    return std::uint64_t{free} << 32 | frozen;
  }

  void arrive(VertexMask frozen, VertexMask free, const Number& probability) {
    reached_[frozen] = true;
    arrivals_[key_of(frozen, free)] += probability;
  }

  Number take_arrival(VertexMask free) {
    const auto node = arrivals_.extract(key_of(frozen_, free));
    return node ? node.mapped() : Number();
  }

  /// Calls visit(newly frozen active set, next free set, probability) for each subset of `free`
  /// that a step can activate. `live` holds the vertices that are not frozen.
  template <class Visit>
  void for_each_step(VertexMask live, VertexMask free, const Visit& visit) {
    const std::vector<Number>& chances = chances_[std::popcount(free)];
    for (VertexMask active = free;; active = (active - 1) & free) {
      const VertexMask blocked = around_(active);
      visit(active & ~blocked, live & ~(active | blocked), chances[std::popcount(active)]);
      count_work(1);
      if (active == 0) return;
    }
  }

  /// The free sets that occur while nothing more freezes. All follow in one step from `live`. The
  /// small ones come last, to be eliminated first, since they have the fewest ways out.
  std::vector<VertexMask> free_sets(VertexMask live) {
    std::vector<VertexMask> sets;
    for_each_step(live, live, [&](VertexMask more, VertexMask next, const Number& /*chance*/) {
      // An index left over from an earlier chain cannot point at its own set here.
      if (more != 0 || (index_[next] < sets.size() && sets[index_[next]] == next)) return;
      index_[next] = sets.size();
      sets.push_back(next);
    });
    std::ranges::sort(sets, std::greater(),
                      [](VertexMask set) { return std::pair(std::popcount(set), set); });
    for (std::size_t i = 0; i < sets.size(); ++i) index_[sets[i]] = i;
    return sets;
  }

  void pass_through(VertexMask live) {
    const std::vector<VertexMask> sets = free_sets(live);
    require_memory_for(sets.size());
    TransientChain<Number> chain(sets.size());
    for (std::size_t i = 0; i < sets.size(); ++i) {
      for_each_step(live, sets[i], [&](VertexMask more, VertexMask next, const Number& chance) {
        (more != 0 ? chain.exit(i) : chain.move(i, index_[next])) += chance;
      });
    }
    std::vector<Number> entries(sets.size());
    for (std::size_t i = 0; i < sets.size(); ++i) entries[i] = take_arrival(sets[i]);
    const std::vector<Number> visits =
        std::move(chain).visits(std::move(entries), [&](std::uint64_t work) { count_work(work); });

    for (std::size_t i = 0; i < sets.size(); ++i) {
      result_.mean_steps += visits[i];
      for_each_step(live, sets[i], [&](VertexMask more, VertexMask next, const Number& chance) {
        if (more != 0) arrive(frozen_ | more, next, visits[i] * chance);
      });
    }
  }

  /// For a chain of so many states, and for the arrivals to double before the next check.
  void require_memory_for(std::size_t states) {
    constexpr double bytes_per_arrival = 72;
    const double bytes = std::pow(states, 2) * sizeof(Number) + 4.2 * all_ +
                         2 * bytes_per_arrival * arrivals_.size();
    if (bytes <= checked_bytes_) return;
    context_.require_memory(bytes, "the exact chain", "Sampling needs far less.");
    checked_bytes_ = bytes;
  }

  /// Every rank counts the same work, so they all poll together.
  void count_work(std::uint64_t operations) {
    work_ += operations;
    if (work_ < (1 << 20)) return;
    work_ = 0;
    context_.poll();
    require_memory_for(0);
    context_.progress(std::numeric_limits<double>::quiet_NaN(),
                      fmt::format("exact chain, at frozen set {} of {}", frozen_, all_));
  }

  const hpc::Context& context_;
  Neighbourhoods around_;
  VertexMask all_;
  std::vector<std::vector<Number>> chances_;  ///< By the sizes of the free and the activated set.

  /// The probability that a frozen active set first occurs with a given free set.
  std::unordered_map<std::uint64_t, Number> arrivals_;
  std::vector<bool> reached_;  ///< By frozen active set.

  VertexMask frozen_ = 0;             ///< The frozen active set of the current chain.
  std::vector<std::uint32_t> index_;  ///< By free set, its state in that chain.
  Absorption<Number> result_;
  std::uint64_t work_ = 0;
  double checked_bytes_ = 0;
};

}  // namespace

Absorption<long double> absorb(const Graph& graph, double p, const hpc::Context& context) {
  const auto chance = [p = static_cast<long double>(p)](int active, int idle) {
    return std::pow(p, active) * std::pow(1 - p, idle);
  };
  return AbsorptionSolver<long double>(graph, context, chance).solve();
}

Absorption<LeadingTerm> absorb_in_limit(const Graph& graph, const hpc::Context& context) {
  const auto chance = [](int /*active*/, int idle) { return LeadingTerm{1, idle}; };
  return AbsorptionSolver<LeadingTerm>(graph, context, chance).solve();
}

}  // namespace misca::pca
