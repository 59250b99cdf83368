#include "problem/heuristic/annealer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/stopwatch.hpp"

namespace misca::problem {
namespace {

constexpr Vertex block_sites = 32;  // Tested together, with vector instructions.
constexpr int threshold_bits = 13;  // So no flip costs more than 9.7 times the temperature.
constexpr std::size_t threshold_count = (1 << threshold_bits) + block_sites;

constexpr double largest_field = 1 << 28;
constexpr std::int32_t pinning_field = 1 << 30;

constexpr auto bit_of_site = [] {
  std::array<std::uint32_t, block_sites> bits{};
  for (Vertex i = 0; i < block_sites; ++i) bits[i] = 1U << i;
  return bits;
}();

/// By the colours of a greedy colouring, so that few blocks hold two neighbours, and then by
/// degree, so that the processor predicts the length of the loop over bonds.
std::vector<Vertex> sweep_order(const Graph& graph) {
  std::vector<Vertex> colour(graph.size());
  std::vector<Vertex> barred_for(graph.max_degree() + 1, graph.size());  // By colour.
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbours(v)) {
      if (u < v) barred_for[colour[u]] = v;
    }
    while (barred_for[colour[v]] == v) ++colour[v];
  }
  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](Vertex v) { return std::pair(colour[v], graph.degree(v)); });
  return order;
}

/// A bound on every field and threshold, in units of the heaviest weight.
double field_bound(const Problem& problem, double heaviest) {
  double most = 0;
  for (Vertex v = 0; v < problem.size(); ++v) {
    double sum = 0;
    for (const Vertex u : problem.graph().neighbours(v)) {
      sum += std::min(problem.relative_weight(u), problem.relative_weight(v)) / heaviest;
    }
    most = std::max(most, sum);
  }
  return most + 10;
}

}  // namespace

/// The state of one run.
class Annealer::Spins {
 public:
  Spins(const Annealer& model, std::uint64_t seed)
      : model_(model),
        fields_(model.has_inner_bond_.size() * block_sites, pinning_field),
        spins_(fields_.size()),
        thresholds_(threshold_count),
        congruential_(seed) {
    std::ranges::transform(model.weights_, fields_.begin(), std::negate());
  }

  std::int64_t energy() const { return energy_; }
  const std::vector<std::int32_t>& spins() const { return spins_; }

  void flip(Vertex site) {
    const std::int32_t was = spins_[site];
    energy_ += (fields_[site] ^ was) - was;
    spins_[site] = ~was;
    for (const Bond bond : model_.bonds_of(site)) fields_[bond.site] += (bond.penalty ^ was) - was;
  }

  /// Holds an occupied site and its empty neighbours as they are.
  void pin(Vertex site) {
    fields_[site] = -pinning_field;
    for (const Bond bond : model_.bonds_of(site)) fields_[bond.site] = pinning_field;
  }

  /// A flip that costs less than T·Exp(1) has the Metropolis probability.
  void set_temperature(double temperature) {
    const auto scale = static_cast<float>(temperature * model_.units_per_weight_);
    for (std::size_t i = 0; i < threshold_count; ++i) {
      thresholds_[i] = 1 + static_cast<std::int32_t>(scale * model_.exponentials_[i]);
    }
  }

  /// Offers each site a flip, and returns whether any took it.
  bool sweep() {
    bool changed = false;
    for (Vertex first = 0; first < fields_.size(); first += block_sites) {
      // One number from Knuth's generator picks the thresholds of a whole block.
      congruential_ = congruential_ * 6364136223846793005U + 1442695040888963407U;
      const std::int32_t* thresholds = &thresholds_[congruential_ >> (64 - threshold_bits)];
      const bool has_inner_bond = model_.has_inner_bond_[first / block_sites] != 0;
      for (std::uint32_t flips = accepted(first, thresholds); flips != 0;) {
        const int i = std::countr_zero(flips);
        flip(first + i);
        changed = true;
        flips = (has_inner_bond ? accepted(first, thresholds) : flips) & (~1U << i);
      }
    }
    return changed;
  }

  /// Goes downhill from the state `spins`, and empties sites where that costs nothing.
  void quench(const std::vector<std::int32_t>& spins) {
    for (Vertex site = 0; site < spins.size(); ++site) {
      if (spins[site] != spins_[site]) flip(site);
    }
    std::ranges::fill(thresholds_, 0);
    while (sweep()) continue;
  }

 private:
  /// The bits of a block's sites that would flip. field ^ spin is the cost of filling an empty
  /// site, and one unit under the cost of emptying an occupied one.
  std::uint32_t accepted(Vertex first, const std::int32_t* thresholds) const {
    const std::int32_t* fields = &fields_[first];
    const std::int32_t* spins = &spins_[first];
    std::uint32_t flips = 0;
#pragma omp simd reduction(| : flips)
    for (Vertex i = 0; i < block_sites; ++i) {
      flips |= -static_cast<std::uint32_t>((fields[i] ^ spins[i]) < thresholds[i]) & bit_of_site[i];
    }
    return flips;
  }

  const Annealer& model_;
  std::vector<std::int32_t> fields_;  ///< H with the site occupied, less H with it empty.
  std::vector<std::int32_t> spins_;   ///< 0 if empty, and all bits set if occupied.
  std::vector<std::int32_t> thresholds_;
  std::uint64_t congruential_;
  std::int64_t energy_ = 0;
};

Annealer::Annealer(const Problem& problem)
    : site_of_(problem.size()),
      has_inner_bond_((problem.size() + block_sites - 1) / block_sites),
      exponentials_(threshold_count) {
  const std::vector<Vertex> order = sweep_order(problem.graph());
  double heaviest = problem.size() == 0 ? 1 : 1e-290;  // The unit below must stay finite.
  for (Vertex site = 0; site < order.size(); ++site) {
    site_of_[order[site]] = site;
    heaviest = std::max(heaviest, problem.relative_weight(site));
  }
  units_per_weight_ = largest_field / field_bound(problem, heaviest) / heaviest;
  for (const Vertex v : order) {
    weights_.push_back(
        std::max(1, static_cast<int>(problem.relative_weight(v) * units_per_weight_)));
  }
  bonds_.reserve(2 * problem.graph().edge_count());
  for (Vertex site = 0; site < order.size(); ++site) {
    for (const Vertex u : problem.graph().neighbours(order[site])) {
      const Vertex other = site_of_[u];
      bonds_.push_back({other, std::min(weights_[site], weights_[other])});
      if (other / block_sites == site / block_sites) has_inner_bond_[site / block_sites] = 1;
    }
    starts_.push_back(bonds_.size());
  }

  hpc::RandomStream random(0, 0);
  for (std::size_t i = 0; i < threshold_count; ++i) {
    exponentials_[i] = static_cast<float>(-std::log((i + 0.5) / threshold_count));
    std::swap(exponentials_[i], exponentials_[random.below(i + 1)]);
  }
}

Annealed Annealer::anneal(std::span<const Vertex> start, const Cooling& cooling,
                          hpc::RandomStream& random, const hpc::Context& context) const {
  const base::Stopwatch stopwatch;
  Spins state(*this, random.bits());
  for (const Vertex v : start) state.flip(site_of_[v]);
  for (const Vertex v : start) {
    if (random.uniform() < cooling.pinned_share) state.pin(site_of_[v]);
  }

  Annealed annealed;
  std::vector<std::int32_t> best;  // Empty while the run may still be near its start.
  std::int64_t least_energy = std::numeric_limits<std::int64_t>::max();
  const std::size_t stages = cooling.temperatures.size();
  const std::uint64_t sweeps_between_looks = 1 + 50'000 / (site_of_.size() + block_sites);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    state.set_temperature(cooling.temperatures[stage]);
    const double end = cooling.seconds * (stage + 1.0) / stages;
    for (std::uint64_t sweep = 0; sweep < cooling.stage_sweeps; ++sweep, ++annealed.sweeps) {
      const bool looks = sweep % sweeps_between_looks == 0;
      if (looks && (context.stop_requested() || stopwatch.seconds() > end)) break;
      state.sweep();
      if (stage < stages / 8 || state.energy() >= least_energy) continue;
      least_energy = state.energy();
      best = state.spins();
    }
  }
  state.quench(best);
  for (Vertex v = 0; v < site_of_.size(); ++v) {
    if (state.spins()[site_of_[v]] != 0) annealed.set.push_back(v);
  }
  return annealed;
}

}  // namespace misca::problem
