#include "qca/methods/exact/reduced_cycle.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "hpc/random.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/exact/measured_chain.hpp"

namespace misca::qca {
namespace {

/// Spreads the states of a Map, which wants them whole, over the team.
template <class Map>
class SpreadCycle : public ReducedCycle {
 public:
  template <class... More>
  SpreadCycle(const Graph& graph, const Protocol& protocol, const hpc::Context& context,
              More... more)
      : map_(graph, protocol, context, more...),
        theta_(protocol.theta),
        team_(context.team),
        part_(team_.part(map_.dimension())) {}

  const Basis& basis() const override { return map_.basis(); }
  std::uint64_t dimension() const override { return map_.dimension(); }
  double bytes() const override { return map_.bytes(); }
  double noise() const override { return map_.noise(); }
  double trace_gain() const override { return std::sqrt(basis().maximal_sets().size()); }

  void set_theta(double theta) override { theta_ = theta; }

  std::vector<double> start() override { return state_of(map_.start_populations()); }

  std::vector<double> change(std::span<const double> state) override {
    return change_at(theta_, state);
  }

  std::vector<double> observe(std::span<const double> state) override {
    const std::span<const SetIndex> sets = basis().maximal_sets();
    std::vector<double> readings(1 + sets.size());
    for (std::size_t m = 0; m < sets.size(); ++m) {
      const PopulationPlace place = map_.place_of_population(m);
      if (!holds(place)) continue;
      readings[1 + m] = place.share * state[place.coordinate - part_.begin];
      if (basis().is_maximum(sets[m])) readings[0] += readings[1 + m];
    }
    team_.sum(readings);
    return readings;
  }

 protected:
  std::vector<double> state_of(std::span<const double> populations) const {
    std::vector<double> state(part_.size());
    for (std::size_t m = 0; m < populations.size(); ++m) {
      const PopulationPlace place = map_.place_of_population(m);
      if (holds(place)) state[place.coordinate - part_.begin] += place.share * populations[m];
    }
    return state;
  }

  std::vector<double> change_at(double theta, std::span<const double> state) {
    if (theta != map_.theta()) map_.set_theta(theta);
    std::vector<double> whole(dimension());
    std::ranges::copy(state, whole.data() + part_.begin);
    team_.sum(whole);
    std::vector<double> result(dimension());
    map_.change(whole, result);
    return {result.data() + part_.begin, result.data() + part_.end};
  }

 private:
  bool holds(PopulationPlace place) const {
    return place.coordinate >= part_.begin && place.coordinate < part_.end;
  }

  Map map_;
  double theta_;
  hpc::Team team_;
  hpc::Range part_;
};

class CoherentCycle : public SpreadCycle<CycleMap> {
 public:
  CoherentCycle(const Graph& graph, const Protocol& protocol, const hpc::Context& context)
      : SpreadCycle(graph, protocol, context, CycleMap::Domain::reachable) {}

  std::vector<double> shake(std::span<const double> state) override {
    return change_at(violent_theta, state);
  }
};

class MeasuredCycle : public SpreadCycle<MeasuredChain> {
 public:
  using SpreadCycle::SpreadCycle;

  // Every set leads to every other through the vacuum, so any distribution has the same limit.
  std::vector<double> shake(std::span<const double> state) override {
    hpc::RandomStream random(0, 0);
    std::vector<double> populations(dimension());
    for (double& population : populations) population = random.exponential();
    const double total = std::accumulate(populations.begin(), populations.end(), 0.0);
    std::vector<double> shaken = state_of(populations);
    for (std::size_t i = 0; i < shaken.size(); ++i) shaken[i] = shaken[i] / total - state[i];
    return shaken;
  }
};

}  // namespace

std::unique_ptr<ReducedCycle> make_reduced_cycle(const Graph& graph, const Protocol& protocol,
                                                 const hpc::Context& context) {
  if (protocol.measure) return std::make_unique<MeasuredCycle>(graph, protocol, context);
  return std::make_unique<CoherentCycle>(graph, protocol, context);
}

}  // namespace misca::qca
