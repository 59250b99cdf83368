#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hpc/context.hpp"
#include "qca/observables.hpp"
#include "qca/operators/counting.hpp"
#include "qca/protocol.hpp"

namespace misca::qca {

/// The number of an independent set in its Basis.
using SetIndex = std::uint32_t;

/// The pump jump s → s + vertex.
struct Step {
  Vertex vertex;
  SetIndex to;
};

/// The independent sets of a graph, by size and then in dictionary order of their vertex lists.
/// Set 0 is the vacuum, and every step leads to a higher index.
class Basis {
 public:
  /// Counts first, and throws TooLarge if the basis alone would not fit. Every rank holds all of
  /// it, and none communicates. To count your own arrays in too, call require_sets_fit before.
  explicit Basis(const Problem& problem, const hpc::Context& context = {});

  /// With the counts that require_sets_fit gave. In the full space it holds every configuration,
  /// and any empty vertex counts as free.
  Basis(const Problem& problem, const SetCounts& counts, Space space = Space::independent);

  static double bytes(const SetCounts& counts);

  const Problem& problem() const { return problem_; }
  const Graph& graph() const { return problem_.graph(); }

  /// D.
  SetIndex size() const { return static_cast<SetIndex>(origins_.size()); }

  const problem::Optimum& optimum() const { return optimum_; }
  /// α.
  Vertex mis_size() const { return optimum_.size; }

  /// The sets of k vertices are first_of_size(k) … first_of_size(k + 1) − 1, for k up to α.
  SetIndex first_of_size(Vertex k) const { return first_of_size_[k]; }
  Vertex size_of(SetIndex set) const;
  Occupation occupation(SetIndex set) const;
  bool is_maximum(SetIndex set) const { return std::ranges::binary_search(best_, set); }

  /// One step for each free vertex, in increasing order of both the vertex and the target.
  std::span<const Step> steps(SetIndex set) const {
    return {steps_.data() + offsets_[set], free_count(set)};
  }
  Vertex free_count(SetIndex set) const {
    return static_cast<Vertex>(offsets_[set + 1] - offsets_[set]);
  }

  /// The M maximal independent sets, and the best of them, increasing.
  std::span<const SetIndex> maximal_sets() const { return maximal_; }
  std::span<const SetIndex> best_sets() const { return best_; }

  /// The occupied neighbours of the vertex of a step from `set`. Only the full space has any.
  std::vector<Vertex> blockers(SetIndex set, Step step) const;

  /// set + vertex, or nothing if the vertex is not free.
  std::optional<SetIndex> with(SetIndex set, Vertex vertex) const;

  /// set − vertex, for a vertex of the set. It takes up to |set| calls of `with`.
  SetIndex without(SetIndex set, Vertex vertex) const;

  /// The set of these vertices, or nothing if they are not independent.
  std::optional<SetIndex> find(std::span<const Vertex> vertices) const;

  /// In increasing order.
  std::vector<Vertex> members(SetIndex set) const;

  /// Character i is '1' if vertex i is in the set, else '0'.
  std::string bits(SetIndex set) const;

 private:
  /// A set is its parent and one higher vertex.
  struct Origin {
    SetIndex parent;
    Vertex last;
  };

  void add_steps_of(SetIndex set);
  bool is_maximal(SetIndex set) const;
  const Step* step_by(SetIndex set, Vertex vertex) const;  ///< Null if there is none.

  Problem problem_;
  Space space_;
  problem::Optimum optimum_;
  std::vector<Origin> origins_;
  std::vector<std::uint64_t> offsets_;
  std::vector<Step> steps_;
  std::vector<SetIndex> first_of_size_;
  std::vector<SetIndex> maximal_;
  std::vector<SetIndex> best_;
};

}  // namespace misca::qca
