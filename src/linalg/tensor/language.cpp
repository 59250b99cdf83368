#include "linalg/tensor/language.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace misca::linalg::tensor {

Index Language::width() const { return std::ranges::max(sectors); }

Language minimised(Language language) {
  constexpr Index dead = ~Index{0};
  using Future = std::vector<std::pair<Index, Index>>;  // Letters, and the sectors they lead to.
  std::vector<Index> merged(language.sectors.back(), 0);
  language.sectors.back() = 1;
  for (std::size_t site = language.size(); site-- > 0;) {
    std::vector<Future> futures(language.sectors[site]);
    for (const Arc& arc : std::exchange(language.arcs[site], {})) {
      if (merged[arc.right] != dead) futures[arc.left].emplace_back(arc.letter, merged[arc.right]);
    }
    merged.assign(futures.size(), dead);
    std::map<Future, Index> known;
    for (std::size_t sector = 0; sector < futures.size(); ++sector) {
      if (futures[sector].empty()) continue;
      std::ranges::sort(futures[sector]);
      const auto [entry, is_new] = known.try_emplace(futures[sector], known.size());
      merged[sector] = entry->second;
      if (!is_new) continue;
      for (const auto& [letter, right] : entry->first) {
        language.arcs[site].push_back({entry->second, right, letter});
      }
    }
    language.sectors[site] = known.size();
  }
  return language;
}

Language pairs_of(const Language& first, const Language& second) {
  Language pairs{{1}, {}};
  for (std::size_t site = 0; site < first.size(); ++site) {
    pairs.sectors.push_back(first.sectors[site + 1] * second.sectors[site + 1]);
    std::vector<Arc>& arcs = pairs.arcs.emplace_back();
    for (const Arc& a : first.arcs[site]) {
      for (const Arc& b : second.arcs[site]) {
        arcs.push_back({a.left * second.sectors[site] + b.left,
                        a.right * second.sectors[site + 1] + b.right, 2 * a.letter + b.letter});
      }
    }
  }
  return pairs;
}

}  // namespace misca::linalg::tensor
