#include "qca/methods/exact/reduced_cycle.hpp"

#include <cmath>
#include <numeric>

#include "hpc/random.hpp"
#include "qca/methods/exact/cycle_map.hpp"
#include "qca/methods/exact/measured_chain.hpp"
#include "qca/methods/exact/twin_chain.hpp"
#include "qca/policy.hpp"

namespace misca::qca {
namespace {

/// Spreads the states of a Map, which wants them whole, over the team.
template <class Map>
class SpreadCycle : public ReducedCycle {
 public:
  template <class... More>
  SpreadCycle(const Problem& problem, const Protocol& protocol, const hpc::Context& context,
              More... more)
      : map_(std::make_shared<Map>(problem, protocol, context, more...)),
        space_({map_, &map_->basis()}),
        driver_(protocol.driver),
        pulse_(map_->pulse()),
        rows_(context.team, map_->dimension()) {}

  const Configurations& space() const override { return space_; }
  std::uint64_t dimension() const override { return map_->dimension(); }
  double bytes() const override { return map_->bytes(); }
  double rounding() const override { return map_->rounding(); }
  double trace_gain() const override { return std::sqrt(space_.size()); }

  void set_theta(double theta) override {
    pulse_ = pulse_of(space_.basis().problem(), driver_, theta);
  }

  std::vector<double> start() override { return state_of(map_->start_populations()); }

  std::vector<double> change(std::span<const double> state) override {
    return change_at(pulse_, state);
  }

  std::vector<double> observe(std::span<const double> state) override {
    std::vector<double> populations(space_.size());
    for (std::size_t m = 0; m < populations.size(); ++m) {
      const auto [coordinate, share] = map_->place_of_population(m);
      if (rows_.holds(coordinate)) populations[m] = share * state[coordinate - rows_.mine().begin];
    }
    rows_.team().sum(populations);
    return space_.observe(populations);
  }

 protected:
  std::vector<double> state_of(std::span<const double> populations) const {
    std::vector<double> state(rows_.mine().size());
    for (std::size_t m = 0; m < populations.size(); ++m) {
      const PopulationPlace place = map_->place_of_population(m);
      if (rows_.holds(place.coordinate))
        state[place.coordinate - rows_.mine().begin] += place.share * populations[m];
    }
    return state;
  }

  std::vector<double> change_at(const Pulse& pulse, std::span<const double> state) {
    if (pulse != map_->pulse()) map_->set_pulse(pulse);
    std::vector<double> result(dimension());
    map_->change(rows_.gather(state), result);
    return {result.data() + rows_.mine().begin, result.data() + rows_.mine().end};
  }

  Pulse probe_pulse() const {
    return {policy::probe_driver(space_.basis().problem(), driver_, pulse_.time),
            policy::generic_theta};
  }

 private:
  std::shared_ptr<Map> map_;
  Configurations space_;
  Driver driver_;
  Pulse pulse_;
  linalg::IndexMap rows_;
};

class CoherentCycle : public SpreadCycle<CycleMap> {
 public:
  CoherentCycle(const Problem& problem, const Protocol& protocol, const hpc::Context& context)
      : SpreadCycle(problem, protocol, context, CycleMap::Domain::reachable) {}

  std::vector<double> probe(std::span<const double> state) override {
    return change_at(probe_pulse(), state);
  }
};

template <class Chain>
class MarkovCycle : public SpreadCycle<Chain> {
 public:
  using SpreadCycle<Chain>::SpreadCycle;

  // Every set leads to every other through the vacuum, so any distribution has the same limit.
  std::vector<double> probe(std::span<const double> state) override {
    hpc::RandomStream random(0, 0);
    std::vector<double> populations(this->dimension());
    for (double& population : populations) population = random.exponential();
    const double total = std::accumulate(populations.begin(), populations.end(), 0.0);
    std::vector<double> probed = this->state_of(populations);
    for (std::size_t i = 0; i < probed.size(); ++i) probed[i] = probed[i] / total - state[i];
    return probed;
  }
};

}  // namespace

std::unique_ptr<ReducedCycle> make_reduced_cycle(const Problem& problem, const Protocol& protocol,
                                                 const hpc::Context& context) {
  if (protocol.classical)
    return std::make_unique<MarkovCycle<TwinChain>>(problem, protocol, context);
  if (protocol.measure)
    return std::make_unique<MarkovCycle<MeasuredChain>>(problem, protocol, context);
  return std::make_unique<CoherentCycle>(problem, protocol, context);
}

}  // namespace misca::qca
