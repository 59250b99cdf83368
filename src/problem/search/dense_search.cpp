#include "problem/search/dense_search.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

#include "base/hash.hpp"
#include "problem/search/bounds.hpp"
#include "problem/search/dead_ends.hpp"

namespace misca::problem {
namespace {

/// The vertices in the reverse of the order in which they go if one of highest degree always does.
std::vector<Vertex> lowest_degrees_first(const Graph& graph) {
  std::vector<int> degrees(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) degrees[v] = static_cast<int>(graph.degree(v));
  std::vector<Vertex> order(graph.size());
  for (Vertex place = graph.size(); place-- > 0;) {
    order[place] = std::max_element(degrees.begin(), degrees.end()) - degrees.begin();
    degrees[order[place]] = -1;
    for (const Vertex u : graph.neighbours(order[place])) --degrees[u];
  }
  return order;
}

/// Numbers the vertices by their place in lowest_degrees_first.
class DenseSearch {
 public:
  using Visit = std::function<double(std::span<const Vertex>, double)>;

  DenseSearch(const Problem& problem, double to_beat, Effort& effort, const Visit& visit)
      : problem_(problem),
        order_(lowest_degrees_first(problem.graph())),
        weighted_(problem.weighted()),
        words_(problem.size() / 64 + 1),
        rows_(problem.size() * words_),
        candidates_((problem.size() + 1) * words_),
        uncovered_(words_),
        joinable_(words_),
        to_beat_(to_beat),
        effort_(effort),
        visit_(visit) {
    const Graph& graph = problem.graph();
    std::vector<Vertex> place(graph.size());
    for (Vertex i = 0; i < graph.size(); ++i) place[order_[i]] = i;
    for (Vertex i = 0; i < graph.size(); ++i) {
      flip(candidates_.data(), i);
      weights_.push_back(problem.weight(order_[i]));
      for (const Vertex u : graph.neighbours(order_[i])) flip(&rows_[i * words_], place[u]);
    }
    effort_.spend(std::uint64_t{graph.size()} * graph.size());
  }

  /// Goes through the sets that extend the chosen one, which has this weight. Returns whether it
  /// visited any.
  bool extend(double weight) {
    bool visited = weight > to_beat_;
    if (visited) to_beat_ = visit_(chosen_, weight);
    std::uint64_t* const candidates = &candidates_[chosen_.size() * words_];
    const std::size_t outer_branches = branches_.size();
    weighted_ ? list_branches<true>(candidates, weight) : list_branches<false>(candidates, weight);
    for (std::size_t i = branches_.size(); i-- > outer_branches && !effort_.exhausted();) {
      const Branch branch = branches_[i];
      if (branch.bound <= to_beat_) break;
      flip(candidates, branch.vertex);
      for (std::size_t w = 0; w < words_; ++w) {
        candidates[words_ + w] = candidates[w] & ~rows_[branch.vertex * words_ + w];
      }
      chosen_.push_back(order_[branch.vertex]);
      visited |= DeadEnds::explore(
          effort_, [&] { return key(candidates, branch.vertex, weight); },
          [&] { return extend(weight + weights_[branch.vertex]); });
      chosen_.pop_back();
    }
    branches_.resize(outer_branches);
    return visited;
  }

 private:
  struct Branch {
    Vertex vertex;
    double bound;  ///< On the sets that add only it and candidates that were covered before it.
  };

  static void flip(std::uint64_t* set, Vertex v) { set[v / 64] ^= std::uint64_t{1} << v % 64; }

  /// Of the sets that add `vertex`, and any of `candidates`, to one of this weight.
  std::uint64_t key(const std::uint64_t* candidates, Vertex vertex, double weight) {
    if (!fingerprint_) fingerprint_ = fingerprint(problem_);
    std::uint64_t hash = base::hash_of(*fingerprint_, vertex, weight, to_beat_);
    for (std::size_t w = 0; w < words_; ++w) hash = base::mix(hash, candidates[w]);
    return hash;
  }

  /// Visits a greedy clique of uncovered vertices, the first of which is in word `first`.
  template <class Member>
  void for_next_clique(std::size_t first, std::size_t words, const Member& member) {
    std::uint64_t* const joinable = joinable_.data();
    const std::uint64_t* source = uncovered_.data();
    for (std::size_t w = first; w < words; ++w) {
      for (std::uint64_t bits = source[w]; bits != 0;) {
        const Vertex v = 64 * w + std::countr_zero(bits);
        const std::uint64_t* const row = &rows_[v * words];
        bits &= row[w];
        for (std::size_t later = w + 1; later < words; ++later) {
          joinable[later] = source[later] & row[later];
        }
        source = joinable;
        member(v);
      }
    }
  }

  /// Covers the candidates by cliques, each of which raises `bound` by its price, and lists those
  /// that are covered only once it has passed the weight to beat. A clique costs the least weight
  /// that a member has uncovered.
  template <bool weighted>
  void list_branches(const std::uint64_t* candidates, double bound) {
    std::uint64_t* const uncovered = uncovered_.data();
    const std::size_t words = words_;
    const double to_beat = to_beat_;
    std::copy_n(candidates, words, uncovered);
    if constexpr (weighted) uncovered_weights_ = weights_;
    std::uint64_t visits = 0;
    const auto cover = [&](Vertex v) {
      flip(uncovered, v);
      ++visits;
      if (bound > to_beat) branches_.emplace_back() = {v, bound};
    };
    for (std::size_t first = 0; first < words;) {
      if (uncovered[first] == 0) {
        ++first;
      } else if constexpr (weighted) {
        double price = std::numeric_limits<double>::infinity();
        clique_.clear();
        for_next_clique(first, words, [&](Vertex v) {
          clique_.push_back(v);
          price = std::min(price, uncovered_weights_[v]);
        });
        bound += price;
        visits += clique_.size();
        for (const Vertex v : clique_) {
          uncovered_weights_[v] -= price;
          if (uncovered_weights_[v] == 0) cover(v);
        }
      } else {
        bound += weights_[0];
        for_next_clique(first, words, cover);
      }
    }
    effort_.spend(20 + visits * (4 + words_ / 2));
  }

  const Problem& problem_;
  std::optional<std::uint64_t> fingerprint_;
  std::vector<Vertex> order_;
  std::vector<double> weights_;
  bool weighted_;
  std::size_t words_;
  std::vector<std::uint64_t> rows_;        ///< The adjacency matrix.
  std::vector<std::uint64_t> candidates_;  ///< A set for each depth.
  std::vector<std::uint64_t> uncovered_;
  std::vector<std::uint64_t> joinable_;
  std::vector<double> uncovered_weights_;
  std::vector<Vertex> clique_;
  std::vector<Branch> branches_;  ///< Of all depths, as a stack.
  std::vector<Vertex> chosen_;
  double to_beat_;
  Effort& effort_;
  const Visit& visit_;
};

}  // namespace

bool suits_bit_sets(const Graph& graph) {
  constexpr double largest = 10'000;  // No effort would finish more. It bounds the memory.
  const double n = graph.size();
  return n <= 64 || (n <= largest && 2.0 * graph.edge_count() >= 0.06 * n * n);
}

void for_heavier_sets(const Problem& problem, double to_beat, Effort& effort,
                      const std::function<double(std::span<const Vertex>, double)>& visit) {
  DenseSearch(problem, to_beat, effort, visit).extend(0);
}

std::optional<std::vector<Vertex>> search_dense(const Problem& problem, double to_beat,
                                                Effort& effort) {
  std::optional<std::vector<Vertex>> best;
  for_heavier_sets(problem, to_beat, effort, [&](std::span<const Vertex> set, double weight) {
    best.emplace(set.begin(), set.end());
    return clearly_above(weight);
  });
  return best;
}

}  // namespace misca::problem
