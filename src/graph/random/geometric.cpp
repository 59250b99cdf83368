#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "graph/random/generators.hpp"
#include "graph/random/subsets.hpp"

namespace misca::graph {
namespace {

using MeasuredPair = std::pair<double, Edge>;  ///< The squared distance comes first.

/// The pairs no farther apart than `reach`, of points in the unit square.
std::vector<MeasuredPair> pairs_in_reach(const std::vector<Position>& points, double reach) {
  const auto side =
      static_cast<std::size_t>(std::max(1.0, std::min(1 / reach, std::sqrt(points.size()))));
  const auto strip = [&](double x) { return static_cast<std::size_t>(x * side); };
  const auto cell = [&](const Position& point) { return strip(point[1]) * side + strip(point[0]); };
  std::vector<Vertex> starts(side * side + 1);
  for (const Position& point : points) ++starts[cell(point)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<Position, Vertex>> by_cell(points.size());
  for (Vertex v = 0; v < points.size(); ++v) by_cell[--starts[cell(points[v])]] = {points[v], v};

  std::vector<MeasuredPair> pairs;
  for (Vertex i = 0; i < by_cell.size(); ++i) {
    const auto& [here, u] = by_cell[i];
    const std::size_t column = strip(here[0]);
    const std::size_t row = strip(here[1]);
    for (std::size_t y = row; y < std::min(row + 2, side); ++y) {
      const Vertex begin = y == row ? i + 1 : starts[y * side + (column > 0 ? column - 1 : 0)];
      for (Vertex j = begin; j < starts[y * side + std::min(column + 2, side)]; ++j) {
        const auto& [there, v] = by_cell[j];
        const double dx = here[0] - there[0];
        const double dy = here[1] - there[1];
        if (const double square = dx * dx + dy * dy; square <= reach * reach) {
          pairs.emplace_back(square, std::minmax(u, v));
        }
      }
    }
  }
  return pairs;
}

}  // namespace

Instance random_unit_disk(Vertex n, std::uint64_t edges, hpc::RandomStream& random) {
  std::vector<Position> points(n);
  for (Position& point : points) point = {random.uniform(), random.uniform(), 0};

  // But for the border, a share π·reach² of the pairs is within reach.
  double reach = std::sqrt((edges + 1.0) / (pair_count(n) + 1.0) / std::numbers::pi);
  std::vector<MeasuredPair> pairs;
  do {
    reach *= 1.15;
    pairs = pairs_in_reach(points, reach);
  } while (pairs.size() < std::min(edges + 1, pair_count(n)));
  std::nth_element(pairs.begin(), pairs.begin() + edges, pairs.end());

  std::vector<Edge> joined(edges);
  double longest = 0;
  for (std::size_t i = 0; i < edges; ++i) {
    joined[i] = pairs[i].second;
    longest = std::max(longest, pairs[i].first);
  }
  const double shortest_other = edges < pairs.size() ? pairs[edges].first : 2;
  const double radius = std::sqrt((longest + shortest_other) / 2);
  for (Position& point : points) point = {point[0] / radius, point[1] / radius, 0};
  return {.graph = Graph(n, joined), .positions = std::move(points)};
}

}  // namespace misca::graph
