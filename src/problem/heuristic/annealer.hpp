#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "hpc/context.hpp"
#include "hpc/random.hpp"
#include "problem/problem.hpp"

namespace misca::problem {

/// One run of annealing.
struct Cooling {
  std::vector<double> temperatures;  ///< Of the stages, in units of the mean weight.
  std::uint64_t stage_sweeps = 1;
  double pinned_share = 0;  ///< Of the starting set, which is held in place.
  double seconds = std::numeric_limits<double>::infinity();  ///< Stages end early to keep to it.
};

struct Annealed {
  std::vector<Vertex> set;  ///< Independent, maximal and increasing.
  std::uint64_t sweeps = 0;
};

/// Single-flip Metropolis dynamics of H = −Σ wᵢsᵢ + Σ₍ᵢⱼ₎ min(wᵢ, wⱼ) sᵢsⱼ.
///
/// That penalty is the least at which dropping the lighter end of an occupied edge never raises H,
/// so every state leads downhill to an independent set. It lets two vertices replace one without a
/// barrier. Moves that insert a vertex and evict its neighbours would keep the set independent, but
/// they break detailed balance, and with weights they settle on light sets however slowly they
/// cool.
class Annealer {
 public:
  explicit Annealer(const Problem& problem);

  /// Cools from the independent set `start`, and quenches the best state seen. A stop makes it
  /// quench at once. Not collective, and any number of threads may call it.
  Annealed anneal(std::span<const Vertex> start, const Cooling& cooling, hpc::RandomStream& random,
                  const hpc::Context& context) const;

 private:
  class Spins;

  struct Bond {
    Vertex site;
    std::int32_t penalty;
  };

  std::span<const Bond> bonds_of(Vertex site) const {
    return {bonds_.data() + starts_[site], bonds_.data() + starts_[site + 1]};
  }

  // Sites are the vertices in the order of a sweep. Energies are integers, so that they never
  // drift.
  std::vector<Vertex> site_of_;
  double units_per_weight_ = 1;
  std::vector<std::int32_t> weights_;
  std::vector<std::size_t> starts_{0};
  std::vector<Bond> bonds_;
  std::vector<std::uint8_t> has_inner_bond_;  ///< By block of sites.
  std::vector<float> exponentials_;           ///< The quantiles of Exp(1), shuffled.
};

}  // namespace misca::problem
