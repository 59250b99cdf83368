#include "qca/operators/basis.hpp"

#include <algorithm>

namespace misca::qca {

Basis::Basis(const Problem& problem, const hpc::Context& context)
    : Basis(problem, require_sets_fit(problem.graph(), context, bytes, "the basis",
                                      "Try a smaller graph.")) {}

Basis::Basis(const Problem& problem, const SetCounts& counts, Space space)
    : problem_(problem), space_(space), first_of_size_{0, 1} {
  origins_.reserve(static_cast<std::size_t>(counts.sets));
  offsets_.reserve(static_cast<std::size_t>(counts.sets) + 1);
  steps_.reserve(static_cast<std::size_t>(counts.steps));
  maximal_.reserve(static_cast<std::size_t>(counts.maximal));

  origins_.push_back({0, 0});
  offsets_.push_back(0);
  for (SetIndex set = 0; set < size(); ++set) {
    if (set == first_of_size_.back()) first_of_size_.push_back(size());
    add_steps_of(set);
    offsets_.push_back(steps_.size());
    if (!is_maximal(set)) continue;
    maximal_.push_back(set);
    const auto [vertices, weight] = occupation(set);
    optimum_.include(weight, vertices);
  }
  std::ranges::copy_if(maximal_, std::back_inserter(best_),
                       [&](SetIndex set) { return optimum_.attained_by(occupation(set).weight); });
}

bool Basis::is_maximal(SetIndex set) const {
  if (space_ == Space::independent) return free_count(set) == 0;
  return is_independent(graph(), members(set)) &&
         std::ranges::none_of(steps(set), [&](Step step) { return blockers(set, step).empty(); });
}

std::vector<Vertex> Basis::blockers(SetIndex set, Step step) const {
  if (space_ == Space::independent) return {};
  std::vector<Vertex> vertices = members(set);
  std::erase_if(vertices, [&](Vertex u) { return !graph().adjacent(u, step.vertex); });
  return vertices;
}

Occupation Basis::occupation(SetIndex set) const {
  Occupation total;
  for (; set != 0; set = origins_[set].parent)
    total = {total.size + 1, total.weight + problem_.weight(origins_[set].last)};
  return total;
}

// A step by a higher vertex makes a new set. One by a lower vertex v leads to (parent + v) + last,
// and parent + v comes before this set, so its steps are known.
void Basis::add_steps_of(SetIndex set) {
  const auto add_child = [&](Vertex v) {
    steps_.push_back({v, size()});
    origins_.push_back({set, v});
  };
  if (set == 0) {
    for (Vertex v = 0; v < graph().size(); ++v) add_child(v);
    return;
  }
  const Origin origin = origins_[set];
  const std::span<const Vertex> blocked =
      space_ == Space::full ? std::span<const Vertex>() : graph().neighbours(origin.last);
  auto next_blocked = blocked.begin();
  for (std::uint64_t i = offsets_[origin.parent]; i < offsets_[origin.parent + 1]; ++i) {
    const Step step = steps_[i];
    while (next_blocked != blocked.end() && *next_blocked < step.vertex) ++next_blocked;
    if (next_blocked != blocked.end() && *next_blocked == step.vertex) continue;
    if (step.vertex < origin.last)
      steps_.push_back({step.vertex, step_by(step.to, origin.last)->to});
    if (step.vertex > origin.last) add_child(step.vertex);
  }
}

double Basis::bytes(const SetCounts& counts) {
  return counts.sets * (sizeof(Origin) + sizeof(std::uint64_t)) + counts.steps * sizeof(Step) +
         counts.maximal * sizeof(SetIndex);
}

Vertex Basis::size_of(SetIndex set) const {
  return static_cast<Vertex>(std::ranges::upper_bound(first_of_size_, set) -
                             first_of_size_.begin() - 1);
}

const Step* Basis::step_by(SetIndex set, Vertex vertex) const {
  const std::span<const Step> all = steps(set);
  const auto step = std::ranges::lower_bound(all, vertex, {}, &Step::vertex);
  return step != all.end() && step->vertex == vertex ? &*step : nullptr;
}

std::optional<SetIndex> Basis::with(SetIndex set, Vertex vertex) const {
  const Step* step = step_by(set, vertex);
  return step != nullptr ? std::optional(step->to) : std::nullopt;
}

SetIndex Basis::without(SetIndex set, Vertex vertex) const {
  const Origin origin = origins_[set];
  if (origin.last == vertex) return origin.parent;
  return step_by(without(origin.parent, vertex), origin.last)->to;
}

std::optional<SetIndex> Basis::find(std::span<const Vertex> vertices) const {
  SetIndex set = 0;
  for (const Vertex v : vertices) {
    const Step* step = step_by(set, v);
    if (step == nullptr) return std::nullopt;
    set = step->to;
  }
  return set;
}

std::vector<Vertex> Basis::members(SetIndex set) const {
  std::vector<Vertex> vertices;
  for (; set != 0; set = origins_[set].parent) vertices.push_back(origins_[set].last);
  std::ranges::reverse(vertices);
  return vertices;
}

std::string Basis::bits(SetIndex set) const { return bit_string(members(set), graph().size()); }

}  // namespace misca::qca
