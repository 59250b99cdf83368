#include "qca/methods/mps/sites.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "misca/errors.hpp"

namespace misca::qca::mps {
namespace {

using tensor::Index;
using tensor::Language;
using SiteLists = std::vector<std::vector<std::size_t>>;

constexpr Index most_sectors = 4000;

/// What the sites left of a cut demand of those on its right.
struct Demands {
  std::set<std::size_t> empty;                     ///< They have an occupied neighbour.
  std::set<std::vector<std::size_t>> one_of_each;  ///< The last neighbours of a site still free.

  bool operator<(const Demands& other) const {
    return std::tie(empty, one_of_each) < std::tie(other.empty, other.one_of_each);
  }

  /// Moves the cut past a site, with these neighbours to its right. False if that breaks a demand.
  bool pass(std::size_t site, bool occupied, const std::vector<std::size_t>& later, bool maximal) {
    const bool blocked = empty.erase(site) > 0;
    if (occupied && blocked) return false;
    if (occupied) empty.insert(later.begin(), later.end());
    if (maximal && !occupied && !blocked) one_of_each.insert(later);
    for (std::vector<std::size_t> choice : std::exchange(one_of_each, {})) {
      if (std::erase(choice, site) > 0 && occupied) continue;
      std::erase_if(choice, [&](std::size_t other) { return empty.contains(other); });
      if (choice.empty()) return false;
      one_of_each.insert(std::move(choice));
    }
    return true;
  }
};

/// Nothing if that takes more than `limit` sectors.
std::optional<Language> sets_of(const Sites& sites, const SiteLists& neighbours, bool maximal,
                                Index limit) {
  Language language{{1}, {}};
  std::map<Demands, Index> sectors{{{}, 0}};
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const std::vector<std::size_t> later(std::ranges::upper_bound(neighbours[site], site),
                                         neighbours[site].end());
    std::vector<tensor::Arc>& arcs = language.arcs.emplace_back();
    for (const auto& [before, left] : std::exchange(sectors, {})) {
      for (const Index letter : {0, 1}) {
        Demands after = before;
        if (!after.pass(site, letter == 1, later, maximal && sites.vertices[site])) continue;
        arcs.push_back({left, sectors.try_emplace(after, sectors.size()).first->second, letter});
      }
    }
    if (sectors.size() > limit) return {};
    language.sectors.push_back(sectors.size());
  }
  return tensor::minimised(std::move(language));
}

Language all_sets_of(const Sites& sites, bool maximal) {
  std::optional<Language> sets = sets_of(sites, sites.neighbours, maximal, most_sectors);
  if (!sets) {
    throw TooLarge(
        "the graph is too wide for a matrix product state: in the best order found, its sets cross "
        "one cut in thousands of ways.");
  }
  return std::move(*sets);
}

/// The greatest weight of a path from the left end to each sector.
template <class Weight>
std::vector<std::vector<double>> heaviest_paths(const Language& language, const Weight& weight) {
  std::vector<std::vector<double>> best{{0}};
  for (std::size_t site = 0; site < language.size(); ++site) {
    best.emplace_back(language.sectors[site + 1], 0);
    for (const tensor::Arc& arc : language.arcs[site]) {
      double& after = best[site + 1][arc.right];
      after = std::max(after, best[site][arc.left] + arc.letter * weight(site));
    }
  }
  return best;
}

}  // namespace

Sites::Sites(const Problem& problem, const Protocol& protocol, const std::vector<Vertex>& order) {
  if (!protocol.driver.is_real()) vertices.emplace_back();
  std::vector<std::size_t> site_of(order.size());
  for (const Vertex v : order) {
    site_of[v] = vertices.size();
    vertices.emplace_back(v);
  }
  for (const std::optional<Vertex>& v : vertices) {
    weights.push_back(v ? problem.relative_weight(*v) : 0);
    initial.push_back(v && !protocol.initial.empty() && protocol.initial[*v] == '1');
    std::vector<std::size_t>& own = neighbours.emplace_back();
    if (!v) continue;
    for (const Vertex u : problem.graph().neighbours(*v)) own.push_back(site_of[u]);
    std::ranges::sort(own);
  }
}

std::size_t Sites::longest_edge() const {
  std::size_t longest = 0;
  for (std::size_t site = 0; site < size(); ++site) {
    for (const std::size_t other : neighbours[site]) {
      if (other > site) longest = std::max(longest, other - site);
    }
  }
  return longest;
}

Language independent_sets(const Sites& sites) { return all_sets_of(sites, false); }
Language maximal_sets(const Sites& sites) { return all_sets_of(sites, true); }

Language reachable_sets(const Sites& sites, Index sectors) {
  SiteLists kept = sites.neighbours;
  for (std::size_t reach = sites.longest_edge();; reach -= 1 + reach / 8) {
    for (std::size_t site = 0; site < sites.size(); ++site) {
      std::erase_if(kept[site], [&](std::size_t other) {
        return other > site + reach || (sites.initial[site] && sites.initial[other]);
      });
    }
    if (std::optional<Language> sets = sets_of(sites, kept, false, sectors)) return *sets;
  }
}

Language initial_set(const Sites& sites) {
  Language start{std::vector<Index>(sites.size() + 1, 1), {}};
  for (std::size_t site = 0; site < sites.size(); ++site) {
    start.arcs.push_back({{0, 0, sites.initial[site] ? 1U : 0U}});
    if (!sites.vertices[site]) start.arcs.back().push_back({0, 0, 1});
  }
  return start;
}

BestSets best_sets(const Problem& problem, const Sites& sites, const Language& maximal) {
  const auto weight = [&](std::size_t site) {
    return sites.vertices[site] ? problem.weight(*sites.vertices[site]) : 0;
  };
  const auto count = [&](std::size_t site) { return sites.vertices[site] ? 1 : 0; };
  const auto before = heaviest_paths(maximal, weight);
  BestSets best{maximal,
                {before.back()[0], static_cast<Vertex>(heaviest_paths(maximal, count).back()[0])}};
  std::vector<double> after{0};
  for (std::size_t site = sites.size(); site-- > 0;) {
    std::vector<double> from_here(maximal.sectors[site]);
    std::erase_if(best.words.arcs[site], [&](const tensor::Arc& arc) {
      const double rest = arc.letter * weight(site) + after[arc.right];
      from_here[arc.left] = std::max(from_here[arc.left], rest);
      return !best.optimum.attained_by(before[site][arc.left] + rest);
    });
    after = std::move(from_here);
  }
  best.words = tensor::minimised(std::move(best.words));
  return best;
}

}  // namespace misca::qca::mps
