#include "rydberg/layout/embedding.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "hpc/random.hpp"
#include "rydberg/minimise.hpp"

namespace misca::rydberg {
namespace {

/// x and y of each vertex, and last the gap that they aim at.
using Placement = std::vector<double>;

/// Maximises the gap g under shortest ≤ edge ≤ 1 and non-edge ≥ g by the quadratic penalty method:
/// the energy is the sum of the squared violations less pull·g, and the pull is lowered in steps.
/// A complete graph has no gap, and its closest pair takes the place of g.
class Embedder {
 public:
  Embedder(const Graph& graph, std::uint64_t seed, const hpc::Context& context)
      : graph_(graph),
        context_(context),
        size_(graph.size()),
        complete_(2 * graph.edge_count() == size_ * (size_ - 1)),
        hops_(size_ * size_),
        random_(seed, 0) {
    for (Vertex source = 0; source < size_; ++source) {
      std::vector<Vertex> queue{source};
      for (std::size_t next = 0; next < queue.size(); ++next) {
        for (const Vertex v : graph.neighbours(queue[next])) {
          if (v == source || hops_[source * size_ + v] > 0) continue;
          hops_[source * size_ + v] = hops_[source * size_ + queue[next]] + 1;
          queue.push_back(v);
        }
      }
    }
  }

  /// Fresh starts take turns with small changes to the best placement so far.
  Placement search(double shortest, const Placement& hint, bool brief) {
    shortest_ = complete_ ? 0 : shortest;
    const int attempts = std::clamp<int>(500'000 / (size_ * size_), brief ? 1 : 4, 10 * size_);
    Placement best;
    double least = std::numeric_limits<double>::infinity();
    for (int attempt = 0; attempt < attempts; ++attempt) {
      context_.poll();
      const bool hinted = attempt == 0 && !hint.empty();
      Placement trial = hinted ? hint : attempt % 3 == 0 ? draw_by_hops() : scatter_tightest(best);
      if (!hinted) descend(trial, 0.03 * size_, 150);
      const double reached = descend(trial, 0.003 * size_, 200);
      if (reached >= least) continue;
      least = reached;
      best = std::move(trial);
    }
    for (const double pull : {1e-3, 1e-4, 1e-5}) descend(best, pull, brief ? 50 : 1000);
    return best;
  }

 private:
  double descend(Placement& placement, double pull, int iterations) const {
    const auto watched_energy = [&](std::span<const double> at, std::span<double> gradient) {
      if (size_ > 200) context_.poll();
      return energy(at, pull, gradient);
    };
    context_.progress(NAN, "searching for a layout");
    return minimise_smooth(watched_energy, placement, 1e-3 * pull / size_, iterations);
  }

  double energy(std::span<const double> at, double pull, std::span<double> gradient) const {
    const double gap = at.back();
    std::ranges::fill(gradient, 0);
    gradient.back() = -pull;
    double total = -pull * gap;
    for (std::size_t u = 0; u < size_; ++u) {
      for (std::size_t v = u + 1; v < size_; ++v) {
        const double x = at[2 * u] - at[2 * v];
        const double y = at[2 * u + 1] - at[2 * v + 1];
        const bool edge = hops_[u * size_ + v] == 1;
        if (!edge && x * x + y * y >= gap * gap) continue;
        const double length = std::sqrt(x * x + y * y) + 1e-12;
        const double stretch = edge ? length - std::clamp(length, shortest_, 1.0) : 0;
        const double crowding = edge && !complete_ ? 0 : std::max(gap - length, 0.0);
        total += stretch * stretch + crowding * crowding;
        gradient.back() += 2 * crowding;
        const double force = 2 * (stretch - crowding) / length;
        gradient[2 * u] += force * x;
        gradient[2 * v] -= force * x;
        gradient[2 * u + 1] += force * y;
        gradient[2 * v + 1] -= force * y;
      }
    }
    return total;
  }

  /// Distances in proportion to the hops, by stochastic descent on the stress. This unfolds the
  /// graph as a whole, which the short-ranged energy cannot.
  Placement draw_by_hops() {
    Placement at(2 * size_ + 1, 1.0);
    for (std::size_t i = 0; i < 2 * size_; ++i) at[i] = random_.uniform();
    const double diameter = std::ranges::max(hops_);
    const std::size_t moves = 8 * size_ * size_;
    const double cooling = std::pow(0.1 / (diameter * diameter), 1.0 / moves);
    double rate = diameter * diameter;
    for (std::size_t move = 0; move < moves; ++move, rate *= cooling) {
      const std::size_t u = random_.below(size_);
      const std::size_t v = random_.below(size_);
      if (u == v) continue;
      const double hops = hops_[u * size_ + v];
      const double x = at[2 * u] - at[2 * v];
      const double y = at[2 * u + 1] - at[2 * v + 1];
      const double excess = 1 - 0.8 * hops / (std::sqrt(x * x + y * y) + 1e-12);
      const double share = std::min(rate / (hops * hops), 1.0) * excess / 2;
      at[2 * u] -= share * x;
      at[2 * v] += share * x;
      at[2 * u + 1] -= share * y;
      at[2 * v + 1] += share * y;
    }
    return at;
  }

  /// Scatters a vertex and its neighbours. Of several drawn, it is the one nearest to a
  /// non-neighbour.
  Placement scatter_tightest(Placement at) {
    std::pair<double, Vertex> tightest{std::numeric_limits<double>::infinity(), 0};
    for (std::size_t draw = 0; draw <= size_ / 4; ++draw) {
      const std::size_t u = random_.below(size_);
      for (std::size_t v = 0; v < size_; ++v) {
        if (hops_[u * size_ + v] < 2) continue;
        const double apart = std::hypot(at[2 * u] - at[2 * v], at[2 * u + 1] - at[2 * v + 1]);
        tightest = std::min(tightest, {apart, u});
      }
    }
    const auto scatter = [&](std::size_t v) {
      for (const std::size_t axis : {0, 1}) at[2 * v + axis] += 3 * (random_.uniform() - 0.5);
    };
    scatter(tightest.second);
    std::ranges::for_each(graph_.neighbours(tightest.second), scatter);
    return at;
  }

  const Graph& graph_;
  const hpc::Context& context_;
  std::size_t size_;
  bool complete_;
  std::vector<std::uint16_t> hops_;  ///< The length of the shortest path, by pair.
  hpc::RandomStream random_;
  double shortest_ = 0;
};

/// With the longest edge 1 and the long axis of the cloud along x.
std::vector<Position> normalised_positions(const Graph& graph, const Placement& at) {
  std::vector<Position> positions(graph.size());
  Position mean{};
  for (std::size_t i = 0; i + 1 < at.size(); ++i) mean[i % 2] += at[i] / graph.size();
  double shear = 0;
  double elongation = 0;
  for (std::size_t v = 0; v < graph.size(); ++v) {
    const auto [x, y, z] = positions[v] = {at[2 * v] - mean[0], at[2 * v + 1] - mean[1], 0};
    shear += 2 * x * y;
    elongation += x * x - y * y;
  }
  const double angle = std::atan2(shear, elongation) / 2;
  const double unit = Geometry(graph, positions).longest_edge;
  const double cosine = std::cos(angle) / unit;
  const double sine = std::sin(angle) / unit;
  for (Position& p : positions) p = {cosine * p[0] + sine * p[1], cosine * p[1] - sine * p[0], 0};
  return positions;
}

}  // namespace

std::vector<Position> embed_connected(const Graph& graph, std::span<const Position> hint,
                                      std::uint64_t seed, bool brief, const hpc::Context& context) {
  if (graph.size() == 1) return {Position{}};
  Placement start;
  if (const double unit = hint.empty() ? 0 : Geometry(graph, hint).longest_edge; unit > 0) {
    for (const Position& place : hint)
      start.insert(start.end(), {place[0] / unit, place[1] / unit});
    start.push_back(1);
  }
  Embedder embedder(graph, seed, context);
  std::vector<Position> best;
  double widest = 0;
  for (const double shortest : {0.7, 0.4, 0.15, 0.03}) {
    std::vector<Position> found =
        normalised_positions(graph, embedder.search(shortest, start, brief));
    const double gap = Geometry(graph, found).gap;
    if (best.empty() || (gap > 1 && (widest <= 1 || gap > 1.02 * widest))) {
      best = std::move(found);
      widest = gap;
    }
    if (widest > 1.1 || brief) break;
  }
  return best;
}

}  // namespace misca::rydberg
