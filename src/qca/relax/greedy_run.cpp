#include "qca/relax/greedy_run.hpp"

#include <algorithm>
#include <cmath>

#include "qca/relax/distributions.hpp"

namespace misca::qca::relax {

void RingOrders::merge(const RingOrders& other) {
  unopposed.merge(other.unopposed);
  idle_rings.resize(std::max(idle_rings.size(), other.idle_rings.size()));
  for (std::size_t j = 0; j < other.idle_rings.size(); ++j) idle_rings[j] += other.idle_rings[j];
}

// The times of the rings are independent of their order. A run with j idle rings is unsettled as
// long as more than j clocks are silent, which has a binomial probability. The share of runs with
// j = 0 decides the tail. It equals the mean share of unopposed vertices, which has far less noise.
Estimate RingOrders::time_settled(Vertex clocks, std::uint64_t runs) const {
  if (clocks == 0) return {0, 0};
  const auto count = static_cast<double>(runs);
  const Estimate last = unopposed.mean(runs);
  const auto unsettled = [&](double t, double standard_errors) {
    const std::vector<double> rung = ring_probabilities(clocks, t);
    double more_silent = 1 - rung[clocks];
    double probability = more_silent * last.value / clocks;
    // For j = 0 and 1, one more event than was seen stands for those too rare to be seen.
    double variance = std::pow(more_silent * std::hypot(last.error, 1 / count) / clocks, 2);
    variance += std::pow((more_silent - rung[clocks - 1]) / count, 2);
    for (std::size_t j = 1; j < idle_rings.size(); ++j) {
      more_silent -= rung[clocks - j];
      probability += more_silent * idle_rings[j] / count;
      variance += std::pow(more_silent / count, 2) * idle_rings[j];
    }
    return probability + standard_errors * std::sqrt(variance);
  };
  const auto crossing = [&](double standard_errors) {
    double early = 0;
    double late = 1 + std::log(clocks / settled_threshold);
    while (late - early > 1e-6) {
      const double middle = (early + late) / 2;
      (unsettled(middle, standard_errors) < settled_threshold ? late : early) = middle;
    }
    return late;
  };
  const double time = crossing(0);
  return {time_of_step(std::ceil(time / time_step)), crossing(1) - time};
}

GreedyRun::GreedyRun(const Problem& problem, std::span<const Vertex> start)
    : problem_(problem),
      graph_(problem.graph()),
      start_{static_cast<Vertex>(start.size()), problem.weight_of(start)},
      active_(start.begin(), start.end()) {
  std::vector<bool> covered(graph_.size());
  for (const Vertex v : start) {
    covered[v] = true;
    for (const Vertex u : graph_.neighbours(v)) covered[u] = true;
  }
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (!covered[v]) free_at_start_.push_back(v);
  }
}

GreedyRun::Outcome GreedyRun::run(double t, hpc::RandomStream& random, RingOrders& orders) {
  active_.resize(start_.size);
  order_ = free_at_start_;
  for (Vertex left = clocks(); left > 1; --left)
    std::swap(order_[left - 1], order_[random.below(left)]);
  blockers_.assign(graph_.size(), nobody);
  needed_.assign(graph_.size(), false);

  // On a large graph a random order misses the cache at every ring, unless the data is asked for.
  constexpr Vertex rings_ahead = 16;
  Outcome outcome{start_, start_};
  Vertex unopposed = 0;
  Vertex idle_rings = 0;
  double time = 0;
  for (Vertex rung = 0; rung < clocks(); ++rung) {
    if (rung + rings_ahead < clocks()) {
      const Vertex later = order_[rung + rings_ahead];
      __builtin_prefetch(&blockers_[later]);
      __builtin_prefetch(graph_.neighbours(later).data());
    }
    time += random.exponential() / (clocks() - rung);
    const Vertex v = order_[rung];
    if (blockers_[v] == nobody) {
      for (const Vertex u : graph_.neighbours(v))
        blockers_[u] = blockers_[u] == nobody ? v : several;
      outcome.at_end = {outcome.at_end.size + 1, outcome.at_end.weight + problem_.weight(v)};
      outcome.settled_at = time;
      if (time <= t) {
        outcome.at_t = outcome.at_end;
        active_.push_back(v);
      }
      idle_rings = clocks() - 1 - rung;
      ++unopposed;
    } else if (blockers_[v] != several && !needed_[blockers_[v]]) {
      needed_[blockers_[v]] = true;
      --unopposed;
    }
  }
  orders.unopposed.add(unopposed);
  if (orders.idle_rings.size() <= idle_rings) orders.idle_rings.resize(idle_rings + 1);
  ++orders.idle_rings[idle_rings];
  return outcome;
}

}  // namespace misca::qca::relax
