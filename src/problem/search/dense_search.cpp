#include "problem/search/dense_search.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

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
  DenseSearch(const Graph& graph, int to_beat, Effort& effort)
      : order_(lowest_degrees_first(graph)),
        words_(graph.size() / 64 + 1),
        rows_(graph.size() * words_),
        candidates_((graph.size() + 1) * words_),
        uncovered_(words_),
        joinable_(words_),
        to_beat_(to_beat),
        effort_(effort) {
    std::vector<Vertex> place(graph.size());
    for (Vertex i = 0; i < graph.size(); ++i) place[order_[i]] = i;
    for (Vertex i = 0; i < graph.size(); ++i) {
      flip(candidates_.data(), i);
      for (const Vertex u : graph.neighbours(order_[i])) flip(&rows_[i * words_], place[u]);
    }
    effort_.spend(std::uint64_t{graph.size()} * graph.size());
  }

  std::optional<std::vector<Vertex>> best() {
    std::optional<std::vector<Vertex>> found;
    extend([&] {
      found = chosen_;
      to_beat_ = static_cast<int>(chosen_.size());
    });
    return found;
  }

  std::uint64_t count() {
    std::uint64_t found = 0;
    extend([&] { ++found; });
    return found;
  }

 private:
  struct Branch {
    Vertex vertex;
    int bound;  ///< The cliques that cover it and the candidates listed before it.
  };

  static void flip(std::uint64_t* set, Vertex v) { set[v / 64] ^= std::uint64_t{1} << v % 64; }

  /// Covers the candidates greedily by cliques, and lists those beyond the first `harmless` ones.
  void list_branches(const std::uint64_t* candidates, int harmless) {
    const std::size_t words = words_;
    std::uint64_t* const uncovered = uncovered_.data();
    std::uint64_t* const joinable = joinable_.data();
    std::copy_n(candidates, words, uncovered);
    std::uint64_t covered = 0;
    int cliques = 0;
    for (std::size_t first = 0; first < words;) {
      if (uncovered[first] == 0) {
        ++first;
        continue;
      }
      ++cliques;
      const std::uint64_t* source = uncovered;
      for (std::size_t w = first; w < words; ++w) {
        for (std::uint64_t bits = source[w]; bits != 0; ++covered) {
          const Vertex v = 64 * w + std::countr_zero(bits);
          flip(uncovered, v);
          const std::uint64_t* const row = &rows_[v * words];
          bits &= row[w];
          for (std::size_t later = w + 1; later < words; ++later) {
            joinable[later] = source[later] & row[later];
          }
          source = joinable;
          if (cliques > harmless) branches_.push_back({v, cliques});
        }
      }
    }
    effort_.spend(20 + covered * (4 + words / 2));
  }

  template <class Found>
  void extend(const Found& found) {
    const int size = static_cast<int>(chosen_.size());
    if (size > to_beat_) found();
    std::uint64_t* const candidates = &candidates_[size * words_];
    const std::size_t outer_branches = branches_.size();
    list_branches(candidates, to_beat_ - size);
    for (std::size_t i = branches_.size(); i-- > outer_branches && !effort_.exhausted();) {
      const Branch branch = branches_[i];
      if (size + branch.bound <= to_beat_) break;
      flip(candidates, branch.vertex);
      for (std::size_t w = 0; w < words_; ++w) {
        candidates[words_ + w] = candidates[w] & ~rows_[branch.vertex * words_ + w];
      }
      chosen_.push_back(order_[branch.vertex]);
      extend(found);
      chosen_.pop_back();
    }
    branches_.resize(outer_branches);
  }

  std::vector<Vertex> order_;
  std::size_t words_;
  std::vector<std::uint64_t> rows_;        ///< The adjacency matrix.
  std::vector<std::uint64_t> candidates_;  ///< A set for each depth.
  std::vector<std::uint64_t> uncovered_;
  std::vector<std::uint64_t> joinable_;
  std::vector<Branch> branches_;  ///< Of all depths, as a stack.
  std::vector<Vertex> chosen_;
  int to_beat_;
  Effort& effort_;
};

}  // namespace

std::optional<std::vector<Vertex>> search_dense(const Graph& graph, int to_beat, Effort& effort) {
  return DenseSearch(graph, to_beat, effort).best();
}

std::uint64_t count_dense(const Graph& graph, int size, Effort& effort) {
  return DenseSearch(graph, size - 1, effort).count();
}

}  // namespace misca::problem
