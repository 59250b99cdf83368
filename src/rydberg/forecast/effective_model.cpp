#include "rydberg/forecast/effective_model.hpp"

#include <algorithm>
#include <utility>

namespace misca::rydberg {

std::optional<EffectiveModel> EffectiveModel::of(const Register& atoms) {
  const qca::SetCounts counts = qca::count_sets(atoms.graph());
  if (!counts.complete || counts.sets > max_sets) return std::nullopt;
  return EffectiveModel(atoms);
}

EffectiveModel::EffectiveModel(const Register& atoms) : atoms_(atoms), basis_(atoms.problem()) {
  for (qca::SetIndex set = 0; set < sets(); ++set) {
    const std::vector<Vertex>& members = members_.emplace_back(basis_.members(set));
    std::vector<Vertex>& blocked = blocked_.emplace_back();
    std::vector<double>& offsets = offsets_.emplace_back(atoms.size());
    for (Vertex v = 0; v < atoms.size(); ++v) {
      for (const Vertex member : members) offsets[v] += atoms.coupling(v, member);
      if (!std::ranges::binary_search(members, v) && !basis_.with(set, v)) blocked.push_back(v);
    }
  }

  // Each pair of disjoint sets starts a sector, and the jumps that both allow reach the rest.
  for (qca::SetIndex a = 0; a < sets(); ++a) {
    for (qca::SetIndex b = 0; b <= a; ++b) {
      if (std::ranges::find_first_of(members_[a], members_[b]) != members_[a].end()) continue;
      Sector sector{.elements = {{a, b}}};
      for (std::size_t from = 0; from < sector.elements.size(); ++from) {
        const auto [left, right] = sector.elements[from];
        for (const qca::Step& step : basis_.steps(left)) {
          const std::optional<qca::SetIndex> other = basis_.with(right, step.vertex);
          if (!other) continue;
          const std::pair fed(step.to, *other);
          const std::size_t to = std::ranges::find(sector.elements, fed) - sector.elements.begin();
          if (to == sector.elements.size()) sector.elements.push_back(fed);
          sector.feeds.push_back({from, to, step.vertex});
        }
      }
      sectors_.push_back(std::move(sector));
    }
  }
}

std::optional<qca::Step> EffectiveModel::exchange(qca::SetIndex set, Vertex intruder) const {
  const Vertex member = *std::ranges::find_if(
      members_[set], [&](Vertex u) { return atoms_.graph().adjacent(u, intruder); });
  const std::optional<qca::SetIndex> other = basis_.with(basis_.without(set, member), intruder);
  return other ? std::optional(qca::Step{member, *other}) : std::nullopt;
}

}  // namespace misca::rydberg
