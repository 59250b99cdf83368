#include "qca/relax/classical_run.hpp"

#include <numeric>

namespace misca::qca::relax {

void ClassicalRun::Pool::set(Vertex v, bool member) {
  if (member == has(v)) return;
  if (member) {
    places[v] = static_cast<Vertex>(members.size());
    members.push_back(v);
    return;
  }
  members[places[v]] = members.back();
  places[members.back()] = places[v];
  members.pop_back();
  places[v] = absent;
}

ClassicalRun::ClassicalRun(const Graph& graph, double decay) : graph_(graph), decay_(decay) {}

void ClassicalRun::restart(std::span<const Vertex> active) {
  time_ = 0;
  active_.members.clear();
  active_.places.assign(graph_.size(), Pool::absent);
  restless_.members.resize(graph_.size());
  std::iota(restless_.members.begin(), restless_.members.end(), 0);
  restless_.places = restless_.members;
  active_neighbours_.assign(graph_.size(), 0);
  for (const Vertex v : active) flip(v);
}

bool ClassicalRun::jump(double end, hpc::RandomStream& random) {
  const auto restless = static_cast<double>(restless_.members.size());
  const double rate = restless + decay_ * static_cast<double>(active_.members.size());
  if (rate == 0) return false;
  const double next = time_ + random.exponential() / rate;
  if (next > end) return false;
  time_ = next;
  const Pool& pool = rate > restless && random.uniform() * rate >= restless ? active_ : restless_;
  flip(pool.members[random.below(pool.members.size())]);
  return true;
}

void ClassicalRun::flip(Vertex v) {
  const bool on = !active_.has(v);
  active_.set(v, on);
  restless_.set(v, on == (active_neighbours_[v] > 0));
  for (const Vertex u : graph_.neighbours(v)) {
    on ? ++active_neighbours_[u] : --active_neighbours_[u];
    restless_.set(u, active_.has(u) == (active_neighbours_[u] > 0));
  }
}

}  // namespace misca::qca::relax
