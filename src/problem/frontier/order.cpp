#include "problem/frontier/order.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <queue>
#include <tuple>

namespace misca::problem {
namespace {

using Order = std::vector<Vertex>;
using Coordinate = std::vector<double>;

/// Roughly the states that a Frontier visits. A cut with w vertices on each side has about 1.6^w.
double expected_states(const Graph& graph, const Order& order) {
  std::vector<Vertex> place(graph.size());
  for (Vertex i = 0; i < graph.size(); ++i) place[order[i]] = i;
  std::vector<int> change(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    Vertex first = place[v];
    Vertex last = place[v];
    for (const Vertex u : graph.neighbours(v)) {
      first = std::min(first, place[u]);
      last = std::max(last, place[u]);
    }
    ++change[first];
    --change[last];
  }
  std::vector<double> powers{1};
  double states = 0;
  int at_cut = 0;
  for (const int step : change) {
    at_cut += step;
    while (std::ssize(powers) <= at_cut) powers.push_back(1.265 * powers.back());
    states += powers[at_cut];
  }
  return states;
}

struct BreadthFirst {
  BreadthFirst(const Graph& graph, Vertex start) : order{start}, distance(graph.size(), -1) {
    distance[start] = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const Vertex u : graph.neighbours(order[i])) {
        if (distance[u] >= 0) continue;
        distance[u] = distance[order[i]] + 1;
        order.push_back(u);
      }
    }
  }

  Order order;
  Coordinate distance;
};

/// Always takes the vertex next to the decided ones that brings the fewest new neighbours. Ties go
/// to the one that was reached last, which suits trees, or else first. Empty if the cut gets
/// hopelessly wide.
Order least_growth_order(const Graph& graph, Vertex start, bool depth_first) {
  std::vector<std::int64_t> unreached(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) unreached[v] = graph.degree(v);
  std::vector<std::int64_t> arrival(graph.size());  // 0 until the vertex is reached.
  std::vector<bool> decided(graph.size());
  std::priority_queue<std::tuple<std::int64_t, std::int64_t, Vertex>> queue;
  std::int64_t clock = 0;
  const auto reach = [&](Vertex v) {
    if (arrival[v] != 0) return;
    arrival[v] = depth_first ? ++clock : --clock;
    queue.emplace(-unreached[v], arrival[v], v);
    for (const Vertex u : graph.neighbours(v)) {
      --unreached[u];
      if (arrival[u] != 0 && !decided[u]) queue.emplace(-unreached[u], arrival[u], u);
    }
  };
  Order order;
  for (reach(start); !queue.empty();) {
    const Vertex v = std::get<2>(queue.top());
    queue.pop();
    if (decided[v]) continue;
    if (std::abs(clock) - std::ssize(order) > 2000) return {};
    decided[v] = true;
    order.push_back(v);
    for (const Vertex u : graph.neighbours(v)) reach(u);
  }
  return order;
}

/// Diffusion turns two coordinates into the slowest two modes of the graph. Those draw a lattice or
/// a unit-disk graph nearly as it lies in the plane.
void diffuse(const Graph& graph, std::array<Coordinate, 2>& plane, int rounds, Effort& effort) {
  const Coordinate constant(graph.size(), 1 / std::sqrt(graph.size()));
  const auto dot = [](const Coordinate& a, const Coordinate& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const auto project_out = [&](const Coordinate& unit, Coordinate& x) {
    const double overlap = dot(unit, x);
    for (Vertex v = 0; v < graph.size(); ++v) x[v] -= overlap * unit[v];
  };
  for (int round = 0; round < rounds; ++round) {
    effort.spend(4 * graph.edge_count());
    for (Coordinate& x : plane) {
      for (Vertex v = 0; v < graph.size(); ++v) {
        double sum = x[v];
        for (const Vertex u : graph.neighbours(v)) sum += x[u];
        x[v] = sum / (graph.degree(v) + 1);
      }
      project_out(constant, x);
      if (&x == &plane[1]) project_out(plane[0], x);
      const double norm = std::sqrt(dot(x, x)) + 1e-100;
      for (double& value : x) value /= norm;
    }
  }
}

}  // namespace

std::vector<Vertex> narrow_order(const Graph& graph, Effort& effort) {
  const std::uint64_t visits = graph.size() + 2 * graph.edge_count();
  Order best(graph.size());
  std::iota(best.begin(), best.end(), 0);
  double fewest = expected_states(graph, best);
  const auto consider = [&](Order order) {
    effort.spend(10 * visits);
    if (order.empty()) return;
    const double states = expected_states(graph, order);
    if (states >= fewest) return;
    fewest = states;
    best = std::move(order);
  };
  // No guess is worth more than it can save.
  if (fewest < 10.0 * visits) return best;

  const BreadthFirst from_end(graph, BreadthFirst(graph, 0).order.back());
  consider(from_end.order);
  for (const Vertex start : {from_end.order.front(), from_end.order.back()}) {
    for (const bool depth_first : {false, true}) {
      if (!effort.exhausted()) consider(least_growth_order(graph, start, depth_first));
    }
  }

  const double diameter = from_end.distance[from_end.order.back()];
  const double rounds = std::min(20 + diameter * diameter, 2e7 / visits);
  if (fewest < rounds * visits / 10 || visits > 200'000 || effort.exhausted()) return best;
  std::array plane{from_end.distance,
                   BreadthFirst(graph, from_end.order[graph.size() / 2]).distance};
  diffuse(graph, plane, static_cast<int>(rounds), effort);
  // A straight line sweeps over that drawing, in each of 48 directions.
  constexpr int turns = 24;
  for (int turn = -turns; turn < turns; ++turn) {
    const auto along = [&](Vertex v) {
      return std::pair(turn * plane[0][v] + (turns - std::abs(turn)) * plane[1][v], v);
    };
    Order order = best;
    std::ranges::sort(order, {}, along);
    consider(std::move(order));
  }
  return best;
}

}  // namespace misca::problem
