#include "qca/methods/twin/run.hpp"

#include <algorithm>
#include <cmath>

// A cycle throws a coin for each occupied vertex, and offers the vertices that are then free a
// place in a random order. It changes the set exactly if, for some empty vertex u,
//
//     B(u): all c occupied neighbours of u are emptied, and u comes before them in the order,
//
// which has the probability P(u) = (the product of their chances)/(c + 1). So let a cycle propose
// one vertex, u with probability P(u), draw all coins and the order given B(u), and keep the result
// only if u is the first new vertex to turn on. Every outcome that changes the set has one such
// vertex, so it gets its true probability, whatever the number and the distances of its removals.
// The cycles without a proposal are a geometric number, and are skipped at once.
//
// That needs Σ P(u) < 1, and pays if the sum is well below the number of removals in a cycle.
// Elsewhere a run goes from removal to removal.
namespace misca::qca::twin {
namespace {

constexpr std::uint64_t occupied_bit = 1ULL << 31;

constexpr std::uint64_t cover_by(Vertex v) { return std::uint64_t{v} << 32 | 1; }
constexpr bool has_sole_cover(std::uint64_t cover) { return static_cast<Vertex>(cover) == 1; }
constexpr Vertex sole_cover(std::uint64_t cover) { return static_cast<Vertex>(cover >> 32); }

}  // namespace

Run::Run(const Coins& coins, Stepping stepping)
    : coins_(coins),
      graph_(coins.graph),
      stepping_(stepping),
      cover_(graph_.size()),
      occupied_(graph_.size()),
      exposed_(graph_.size()),
      misses_(coins.tiers.size()),
      free_(graph_.size() + 1) {
  for (const Coins::Tier& tier : coins.tiers) {
    occupied_.add_pool(tier.vertices);
    exposed_.add_pool(tier.neighbours);
  }
}

void Run::restart(std::span<const Vertex> start, hpc::RandomStream seed) {
  random_ = QuickRandom(seed);
  cycle_ = size_ = weight_ = work_to_review_ = 0;
  skipping_ = false;
  std::ranges::fill(cover_, 0);
  occupied_.clear();
  emptied_.clear();
  for (const Vertex v : start) {
    cover(v);
    enlist(v);
  }
  for (free_count_ = 0; free_count_ < graph_.size(); ++free_count_)
    free_[free_count_] = free_count_;
  shuffle_free();
  refill();
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) misses_[tier] = draw_misses(tier);
}

[[gnu::flatten]] bool Run::advance(std::uint64_t horizon, const hpc::Context& context) {
  const Vertex size = size_;
  const std::int64_t weight = weight_;
  while (size_ == size && weight_ == weight) {
    if (context.stop_requested()) throw hpc::Interrupted();
    if (work_to_review_ <= 0) review_stepping();
    if (!(skipping_ ? step_to_change(horizon) : step_to_removal(horizon))) return false;
  }
  return true;
}

std::vector<Vertex> Run::set() const {
  std::vector<Vertex> set;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (cover_[v] == occupied_bit) set.push_back(v);
  }
  return set;
}

// The choice rests on the past alone, so it brings no bias.
void Run::review_stepping() {
  work_to_review_ = 16 + graph_.size();
  if (!skipping_) {
    exposed_.clear();
    for (Vertex v = 0; v < graph_.size(); ++v) relist(v);
  }
  const double chance = proposal_chance();
  double removals = 0;
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) {
    removals += coins_.tiers[tier].chance * static_cast<double>(occupied_[tier].size());
  }
  // A proposal costs about as much as a removal, and its cycle holds the usual ones too.
  const bool pays = chance * (1 + removals) < removals;
  skipping_ =
      chance < 1 && (stepping_ == Stepping::cheapest ? pays : stepping_ == Stepping::changes);
  if (!skipping_) work_to_review_ *= 4;
}

bool Run::step_to_removal(std::uint64_t horizon) {
  std::uint64_t idle = horizon;
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) {
    if (!occupied_[tier].empty()) idle = std::min(idle, misses_[tier] / occupied_[tier].size());
  }
  if (idle >= horizon - cycle_) return false;
  cycle_ += idle + 1;
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) {
    misses_[tier] -= idle * occupied_[tier].size();
  }
  throw_coins();
  shuffle_free();
  refill();
  return true;
}

/// At least Σ P(u). The vertices beside several occupied ones enter by a fixed bound.
double Run::proposal_chance() const {
  double chance = coins_.pair_bounds.back();
  for (std::size_t tier = 0; tier < coins_.tiers.size(); ++tier) {
    chance += coins_.tiers[tier].chance / 2 * static_cast<double>(std::ssize(exposed_[tier]));
  }
  return chance;
}

bool Run::step_to_change(std::uint64_t horizon) {
  const double chance = proposal_chance();
  if (chance >= 1) {
    skipping_ = false;
    return true;
  }
  if (chance == 0) return false;
  if (chance != last_chance_) {
    last_chance_ = chance;
    mean_wait_ = -1 / std::log1p(-chance);
  }
  const double idle = random_.exponential() * mean_wait_;
  if (!(idle < static_cast<double>(horizon - cycle_))) return false;
  cycle_ += static_cast<std::int64_t>(idle) + 1;
  --work_to_review_;
  propose(random_.uniform() * chance);
  return true;
}

/// `draw` is uniform up to proposal_chance(). What a bound has in excess proposes nothing.
void Run::propose(double draw) {
  for (std::size_t tier = 0; tier < coins_.tiers.size(); ++tier) {
    const double bound = coins_.tiers[tier].chance;
    const double share = bound / 2 * static_cast<double>(std::ssize(exposed_[tier]));
    if (draw >= share) {
      draw -= share;
      continue;
    }
    const Vertex u = exposed_[tier][random_.below(exposed_[tier].size())];
    const double chance = coins_.chance[sole_cover(cover_[u])];
    if (chance < bound && random_.uniform() * bound >= chance) return;
    return pass_coins_if_all_miss() ? try_alone(u) : try_in_company(u);
  }
  propose_beside_several(draw);
}

void Run::propose_beside_several(double draw) {
  const std::vector<double>& bounds = coins_.pair_bounds;
  const auto u = static_cast<Vertex>(std::ranges::upper_bound(bounds, draw) - bounds.begin() - 1);
  if (u == graph_.size() || cover_[u] == occupied_bit || has_sole_cover(cover_[u])) return;
  double chance = 1.0 / (static_cast<Vertex>(cover_[u]) + 1);
  for (const Vertex v : graph_.neighbours(u)) {
    if (cover_[v] == occupied_bit) chance *= coins_.chance[v];
  }
  if (draw - bounds[u] < chance) try_in_company(u);
}

// No coin has hit but that of the newcomer's sole occupied neighbour v. The newcomer is before v in
// the order, so it is the first of all k free vertices with probability 2/k.
void Run::try_alone(Vertex newcomer) {
  const Vertex v = sole_cover(cover_[newcomer]);
  Vertex rivals = 0;
  for (const Vertex u : graph_.neighbours(v)) {
    free_[rivals] = u;
    rivals += has_sole_cover(cover_[u]) & (u != newcomer);
  }
  if (rivals > 0 && random_.below(rivals + 2) >= 2) return;
  cover_[v] = 0;
  for (const Vertex u : graph_.neighbours(v)) cover_[u] -= cover_by(v);
  cover(newcomer);
  if (coins_.tier_of[v] == coins_.tier_of[newcomer]) {
    occupied_.replace(v, newcomer);
    exposed_.replace(newcomer, v);
    weight_ += coins_.weight[newcomer] - coins_.weight[v];
  } else {
    delist(v);
    enlist(newcomer);
  }
  if (rivals > 0) {
    free_count_ = rivals;
    shuffle_free();
    refill();
  }
  relist_around(v);
  relist_around(newcomer);
}

void Run::try_in_company(Vertex newcomer) {
  throw_coins();
  for (const Vertex v : graph_.neighbours(newcomer)) {
    if (cover_[v] == occupied_bit) empty(v);
  }
  shuffle_free();

  // Trading places with the first of its old neighbours gives a uniform order in which it leads
  // them.
  const std::span<Vertex> order(free_.data(), free_count_);
  const auto is_old = [&](Vertex v) { return occupied_.pool_of(v) != Pools::none; };
  const auto place = std::ranges::find(order, newcomer);
  const auto lead = std::find_if(
      order.begin(), place, [&](Vertex v) { return is_old(v) && graph_.adjacent(v, newcomer); });
  std::iter_swap(place, lead);

  for (auto next = order.begin(); next != lead; ++next) {
    if (cover_[*next] != 0) continue;
    if (is_old(*next)) {
      cover(*next);
      continue;
    }
    // Another new vertex would be the first, so this outcome is that one's to propose.
    std::ranges::copy(emptied_, free_.begin());
    free_count_ = static_cast<Vertex>(emptied_.size());
    break;
  }
  refill();
}

std::uint64_t Run::draw_misses(std::size_t tier) {
  return static_cast<std::int64_t>(random_.exponential() * coins_.tiers[tier].mean_misses);
}

bool Run::pass_coins_if_all_miss() {
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) {
    if (misses_[tier] < occupied_[tier].size()) return false;
  }
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) misses_[tier] -= occupied_[tier].size();
  return true;
}

/// Empties the vertices whose coins hit in one cycle.
void Run::throw_coins() {
  for (std::size_t tier = 0; tier < misses_.size(); ++tier) {
    const double bound = coins_.tiers[tier].chance;
    const std::span<const Vertex> pool = occupied_[tier];
    std::uint64_t hit = misses_[tier];
    for (; hit < pool.size(); hit += 1 + draw_misses(tier)) {
      const Vertex v = pool[hit];
      --work_to_review_;
      if (coins_.chance[v] == bound || random_.uniform() * bound < coins_.chance[v]) empty(v);
    }
    misses_[tier] = hit - pool.size();
  }
}

/// The vertex stays in occupied_ until refill() has decided, since it mostly comes back.
void Run::empty(Vertex v) {
  emptied_.push_back(v);
  cover_[v] = 0;
  Vertex count = free_count_;
  free_[count++] = v;
  for (const Vertex u : graph_.neighbours(v)) {
    free_[count] = u;
    count += (cover_[u] -= cover_by(v)) == 0;
  }
  free_count_ = count;
}

void Run::shuffle_free() {
  for (Vertex left = free_count_; left > 1; --left) {
    std::swap(free_[left - 1], free_[random_.below(left)]);
  }
}

/// Turns on each listed vertex that is still free in its turn, and brings the pools up to date.
void Run::refill() {
  Vertex newcomers = 0;
  for (const Vertex v : std::span(free_.data(), free_count_)) {
    if (cover_[v] != 0) continue;
    cover(v);
    free_[newcomers] = v;
    newcomers += occupied_.pool_of(v) == Pools::none;
  }
  if (newcomers > 0) {
    for (const Vertex v : emptied_) {
      if (cover_[v] == occupied_bit) continue;
      delist(v);
      if (skipping_) relist_around(v);
    }
    for (const Vertex v : std::span(free_.data(), newcomers)) {
      enlist(v);
      if (skipping_) relist_around(v);
    }
  }
  emptied_.clear();
  free_count_ = 0;
}

void Run::cover(Vertex v) {
  cover_[v] = occupied_bit;
  for (const Vertex u : graph_.neighbours(v)) cover_[u] += cover_by(v);
}

void Run::enlist(Vertex v) {
  occupied_.insert(v, coins_.tier_of[v]);
  ++size_;
  weight_ += coins_.weight[v];
}

void Run::delist(Vertex v) {
  occupied_.erase(v);
  --size_;
  weight_ -= coins_.weight[v];
}

void Run::relist_around(Vertex v) {
  for (const Vertex u : graph_.neighbours(v)) relist(u);
}

void Run::relist(Vertex v) {
  const Vertex pool =
      has_sole_cover(cover_[v]) ? coins_.tier_of[sole_cover(cover_[v])] : Pools::none;
  if (pool == exposed_.pool_of(v)) return;
  if (exposed_.pool_of(v) != Pools::none) exposed_.erase(v);
  if (pool != Pools::none) exposed_.insert(v, pool);
}

}  // namespace misca::qca::twin
