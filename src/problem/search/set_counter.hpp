#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/hash.hpp"
#include "problem/bit_set.hpp"
#include "problem/problem.hpp"
#include "problem/search/effort.hpp"

namespace misca::problem {

/// Some independent sets, and the best among them.
struct Census {
  double all = 1;
  double summed_sizes = 0;
  double best = 1;      ///< How many lie near the heaviest.
  double heaviest = 0;  ///< With `lightest`, the range of their weights.
  double lightest = 0;

  /// The same sets, each with one more vertex.
  Census with_vertex(double weight) const {
    return {all, summed_sizes + all, best, heaviest + weight, lightest + weight};
  }

  /// These sets or those. The best of one side drop out if they are all behind by over `margin`.
  Census either(const Census& other, double margin) const {
    if (other.heaviest > heaviest) return other.either(*this, margin);
    const bool near = other.heaviest >= heaviest - margin;
    return {all + other.all, summed_sizes + other.summed_sizes, best + (near ? other.best : 0),
            heaviest, near ? std::min(lightest, other.lightest) : lightest};
  }

  /// The unions of one of these and one of another component.
  Census operator*(const Census& other) const {
    return {all * other.all, summed_sizes * other.all + all * other.summed_sizes, best * other.best,
            heaviest + other.heaviest, lightest + other.lightest};
  }
};

/// Counts by deciding one vertex at a time, splitting what is left into components, and remembering
/// each component's count. Vertices are decided in the reverse of a minimum-degree elimination
/// order, so the work is exponential in the width of that order and not in the size of the graph.
/// If the effort is exhausted, the results mean nothing but that Census::all is a lower bound.
template <std::size_t words>
class SetCounter {
 public:
  /// No set holds a vertex below `first`, though a maximal one gives each of them a neighbour.
  /// `margin` is that of Census::either.
  SetCounter(const Problem& problem, Vertex first, double margin)
      : rows_(problem.size()), weights_(problem.size()), margin_(margin) {
    const Graph& graph = problem.graph();
    std::vector<Set> filled(graph.size());
    for (Vertex v = 0; v < graph.size(); ++v) {
      for (const Vertex u : graph.neighbours(v)) filled[v].insert(u);
    }
    const std::vector<Vertex> place = reverse_elimination_places(std::move(filled));
    for (Vertex v = 0; v < graph.size(); ++v) {
      (v < first ? barred_ : allowed_).insert(place[v]);
      weights_[place[v]] = problem.weight(v);
      for (const Vertex u : graph.neighbours(v)) rows_[place[v]].insert(place[u]);
    }
  }

  Census census(Effort& effort) const {
    Memory<Census> known;
    return census(allowed_, known, effort);
  }

  double maximal_sets(Effort& effort) const {
    Memory<double> known;
    return maximal_sets(allowed_, barred_, known, effort);
  }

 private:
  using Set = BitSet<words>;
  using Key = std::pair<Set, Set>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      std::uint64_t hash = 0;
      for (std::size_t w = 0; w < words; ++w) {
        hash = base::mix(base::mix(hash, key.first.bits[w]), key.second.bits[w]);
      }
      return hash;
    }
  };
  template <class Value>
  using Memory = std::unordered_map<Key, Value, Hash>;

  /// Dear enough that the default effort fills about 100 MB.
  static constexpr std::uint64_t steps_to_remember = 400 + 100 * words;

  std::vector<Vertex> reverse_elimination_places(std::vector<Set> filled) const {
    std::vector<Vertex> place(filled.size());
    std::vector<Vertex> degrees(filled.size());
    std::transform(filled.begin(), filled.end(), degrees.begin(),
                   [](const Set& row) { return row.size(); });
    for (std::size_t left = filled.size(); left-- > 0;) {
      const Vertex v = std::min_element(degrees.begin(), degrees.end()) - degrees.begin();
      place[v] = left;
      degrees[v] = filled.size();
      filled[v].for_each([&](Vertex u) {
        filled[u] = (filled[u] | filled[v]) - Set::of(u) - Set::of(v);
        degrees[u] = filled[u].size();
      });
    }
    return place;
  }

  /// The component of the first open vertex. Edges between waiting vertices do not count.
  Key first_component(const Set& open, const Set& waiting, Effort& effort) const {
    const Set all = open | waiting;
    Set reached = Set::of(open.first());
    for (Set fresh = reached; !fresh.empty() && reached != all;) {
      Set next;
      (fresh & waiting).for_each([&](Vertex v) { next = next | rows_[v]; });
      next = next & open;
      (fresh & open).for_each([&](Vertex v) { next = next | rows_[v]; });
      fresh = (next & all) - reached;
      reached = reached | fresh;
    }
    effort.spend(20 + reached.size() * (2 + words));
    return {reached & open, reached & waiting};
  }

  Census census(Set open, Memory<Census>& known, Effort& effort) const {
    Census total;
    while (!open.empty() && !effort.exhausted()) {
      const Key part = first_component(open, {}, effort);
      open = open - part.first;
      auto [entry, is_new] = known.try_emplace(part);
      Census& count = entry->second;
      if (is_new) {
        effort.spend(steps_to_remember);
        const Vertex v = part.first.first();
        const Census out = census(part.first - Set::of(v), known, effort);
        const Census in = census(part.first - Set::of(v) - rows_[v], known, effort);
        count = out.either(in.with_vertex(weights_[v]), margin_);
      }
      total = total * count;
    }
    return total;
  }

  /// The maximal independent sets among the `open` vertices that give each `waiting` one a
  /// neighbour.
  double maximal_sets(Set open, Set waiting, Memory<double>& known, Effort& effort) const {
    bool stranded = false;
    waiting.for_each([&](Vertex v) { stranded = stranded || (rows_[v] & open).empty(); });
    double total = stranded ? 0 : 1;
    while (total > 0 && !open.empty() && !effort.exhausted()) {
      const Key part = first_component(open, waiting, effort);
      open = open - part.first;
      waiting = waiting - part.second;
      auto [entry, is_new] = known.try_emplace(part);
      double& count = entry->second;
      if (is_new) {
        effort.spend(steps_to_remember);
        const Vertex v = most_urgent(part);
        const Set rest = part.first - Set::of(v);
        count = maximal_sets(rest - rows_[v], part.second - rows_[v], known, effort) +
                maximal_sets(rest, part.second | Set::of(v), known, effort);
      }
      total *= count;
    }
    return total;
  }

  /// The last hope of a waiting vertex, or else the first open one.
  Vertex most_urgent(const Key& part) const {
    Vertex urgent = part.first.first();
    part.second.for_each([&](Vertex v) {
      const Set hopes = rows_[v] & part.first;
      if (hopes == Set::of(hopes.first())) urgent = hopes.first();
    });
    return urgent;
  }

  std::vector<Set> rows_;
  std::vector<double> weights_;
  double margin_;
  Set allowed_;
  Set barred_;
};

}  // namespace misca::problem
