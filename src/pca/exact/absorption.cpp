#include "pca/exact/absorption.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <unordered_map>

#include "hpc/checkpoint.hpp"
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

/// The product of a factor for each vertex of a set, from a table for each half of the vertices.
template <class Number>
class Products {
 public:
  template <class Factor>
  Products(Vertex n, const Factor& factor) : half_(n / 2) {
    for (Vertex v = 0; v < n; ++v) {
      std::vector<Number>& table = v < half_ ? low_ : high_;
      const Number own = factor(v);
      for (std::size_t i = 0, size = table.size(); i < size; ++i) table.push_back(table[i] * own);
    }
  }

  Number operator()(VertexMask set) const {
    return low_[set & ((1U << half_) - 1)] * high_[set >> half_];
  }

 private:
  Vertex half_;
  std::vector<Number> low_{Number{1}};
  std::vector<Number> high_{Number{1}};
};

/// A solution between two chains.
template <class Number>
struct Progress {
  VertexMask frozen = 0;  ///< The next frozen active set. It is past all vertices at the end.
  std::vector<std::pair<std::uint64_t, Number>> arrivals;
  Absorption<Number> result;

  auto fields() { return std::tie(frozen, arrivals, result); }
};

template <class Number>
class AbsorptionSolver {
 public:
  /// `rest` is the probability that free vertices all rest, and `odds` the factor by which it
  /// changes if some of them activate instead. `pause` is called now and then, when progress() is
  /// complete. It may throw.
  AbsorptionSolver(const Graph& graph, const hpc::Context& context, Products<Number> odds,
                   Products<Number> rest, std::function<void()> pause)
      : context_(context),
        around_(graph),
        all_((1U << graph.size()) - 1),
        odds_(std::move(odds)),
        rest_(std::move(rest)),
        pause_(std::move(pause)) {}

  Progress<Number> progress() const {
    return {frozen_, {arrivals_.begin(), arrivals_.end()}, result_};
  }

  void solve(Progress<Number> start) {
    require_memory_for(0);
    reached_.resize(all_ + 1);
    index_.resize(all_ + 1);
    if (start.frozen == 0) start.arrivals = {{key_of(0, all_), Number{1}}};
    for (const auto& [key, probability] : std::exchange(start.arrivals, {})) {
      arrive(static_cast<VertexMask>(key), key >> 32, probability);
    }
    result_ = std::move(start.result);
    // A superset is a larger number, so each frozen set has received all that it will by its turn.
    for (frozen_ = start.frozen; frozen_ <= all_; ++frozen_) {
      if (!reached_[frozen_]) continue;
      if (std::exchange(pause_is_due_, false)) pause_();
      const VertexMask live = all_ & ~(frozen_ | around_(frozen_));
      if (live == 0) {
        result_.maximal_sets.emplace_back(frozen_, arrival(0));
        arrivals_.erase(key_of(frozen_, 0));
      } else {
        pass_through(live);
      }
    }
    arrivals_ = decltype(arrivals_)();  // Only this gives their memory back.
    index_ = decltype(index_)();
  }

 private:
  static std::uint64_t key_of(VertexMask frozen, VertexMask free) {
    return std::uint64_t{free} << 32 | frozen;
  }

  void arrive(VertexMask frozen, VertexMask free, const Number& probability) {
    reached_[frozen] = true;
    arrivals_[key_of(frozen, free)] += probability;
  }

  Number arrival(VertexMask free) const {
    const auto found = arrivals_.find(key_of(frozen_, free));
    return found != arrivals_.end() ? found->second : Number();
  }

  /// Calls visit(newly frozen active set, next free set, probability) for each subset of `free`
  /// that a step can activate. `live` holds the vertices that are not frozen.
  template <class Visit>
  void for_each_step(VertexMask live, VertexMask free, const Visit& visit) {
    const Number all_rest = rest_(free);
    for (VertexMask active = free;; active = (active - 1) & free) {
      const VertexMask blocked = around_(active);
      visit(active & ~blocked, live & ~(active | blocked), all_rest * odds_(active));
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
    for (std::size_t i = 0; i < sets.size(); ++i) entries[i] = arrival(sets[i]);
    const std::vector<Number> visits =
        std::move(chain).visits(std::move(entries), [&](std::uint64_t work) { count_work(work); });

    passing_on_ = true;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      arrivals_.erase(key_of(frozen_, sets[i]));
      result_.mean_steps += visits[i];
      for_each_step(live, sets[i], [&](VertexMask more, VertexMask next, const Number& chance) {
        if (more != 0) arrive(frozen_ | more, next, visits[i] * chance);
      });
    }
    passing_on_ = false;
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

  /// Every rank counts the same work, so they all pause together.
  void count_work(std::uint64_t operations) {
    work_ += operations;
    if (work_ < (1 << 20)) return;
    work_ = 0;
    passing_on_ ? void(pause_is_due_ = true) : pause_();
    require_memory_for(0);
    context_.progress(std::numeric_limits<double>::quiet_NaN(),
                      fmt::format("exact chain, at frozen set {} of {}", frozen_, all_));
  }

  const hpc::Context& context_;
  Neighbourhoods around_;
  VertexMask all_;
  Products<Number> odds_;
  Products<Number> rest_;
  std::function<void()> pause_;

  /// The probability that a frozen active set first occurs with a given free set.
  std::unordered_map<std::uint64_t, Number> arrivals_;
  std::vector<bool> reached_;  ///< By frozen active set.

  VertexMask frozen_ = 0;             ///< The frozen active set of the current chain.
  std::vector<std::uint32_t> index_;  ///< By free set, its state in that chain.
  Absorption<Number> result_;
  bool passing_on_ = false;  ///< Whether that chain has begun to change the arrivals.
  bool pause_is_due_ = false;
  std::uint64_t work_ = 0;
  double checked_bytes_ = 0;
};

/// The state of a checkpoint. Copying out the arrivals is dear, so it waits until they are saved.
struct BothSolvers {
  const AbsorptionSolver<LeadingTerm>* limit = nullptr;
  const AbsorptionSolver<long double>* at_p = nullptr;

  auto fields() const { return std::pair(limit->progress(), at_p->progress()); }
};

}  // namespace

Absorptions absorb(const problem::Problem& problem, double p, const hpc::Context& context) {
  hpc::Checkpoint checkpoint(context, "exact");
  std::pair<Progress<LeadingTerm>, Progress<long double>> start;
  checkpoint.restore(start);
  BothSolvers solvers;
  const auto pause = [&] { checkpoint.offer(solvers); };

  const Vertex n = problem.size();
  const long double log_q = std::log1p(-static_cast<long double>(p));
  const auto power = [&](Vertex v) { return problem.relative_weight(v); };
  AbsorptionSolver<long double> at_p(
      problem.graph(), context, {n, [&](Vertex v) { return std::expm1(-power(v) * log_q); }},
      {n, [&](Vertex v) { return std::exp(power(v) * log_q); }}, pause);
  AbsorptionSolver<LeadingTerm> limit(problem.graph(), context,
                                      {n,
                                       [&](Vertex v) {
                                         return LeadingTerm{1, -power(v)};
                                       }},
                                      {n,
                                       [&](Vertex v) {
                                         return LeadingTerm{1, power(v)};
                                       }},
                                      pause);
  solvers = {&limit, &at_p};

  limit.solve(std::move(start.first));
  if (p < 1) at_p.solve(std::move(start.second));
  return {limit.progress().result, at_p.progress().result};
}

}  // namespace misca::pca
