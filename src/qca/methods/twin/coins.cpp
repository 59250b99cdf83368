#include "qca/methods/twin/coins.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "qca/protocol.hpp"

namespace misca::qca::twin {
namespace {

/// No tier's chance is lower, so that the misses between two hits are a whole number that a double
/// resolves well.
constexpr double lowest_tier_chance = 0x1p-40;

}  // namespace

Coins::Coins(const problem::Problem& problem, std::span<const double> angles)
    : graph(problem.graph()), tier_of(graph.size()), pair_bounds{0} {
  for (const double angle : angles) chance.push_back(flip_chance(angle));

  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Vertex v) { return chance[v]; });
  for (const Vertex v : order) {
    const double bound = std::max(chance[v], lowest_tier_chance);
    if (tiers.empty() || 2 * bound < tiers.back().chance) {
      tiers.push_back({bound, -1 / std::log1p(-bound)});
    }
    Tier& tier = tiers.back();
    tier_of[v] = static_cast<Vertex>(tiers.size() - 1);
    ++tier.vertices;
    tier.neighbours += std::min(graph.degree(v), graph.size() - tier.neighbours);
  }

  double total_weight = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    double highest = 0;
    double second = 0;
    for (const Vertex u : graph.neighbours(v)) {
      second = std::max(second, std::min(highest, chance[u]));
      highest = std::max(highest, chance[u]);
    }
    pair_bounds.push_back(pair_bounds.back() + highest * second / 3);
    total_weight += problem.weight(v);
  }

  // A power of two keeps whole weights exact.
  if (total_weight > 0) weight_unit = std::ldexp(1.0, std::ilogb(total_weight) - 61);
  for (Vertex v = 0; v < graph.size(); ++v) {
    weight.push_back(std::llround(problem.weight(v) / weight_unit));
  }
}

}  // namespace misca::qca::twin
