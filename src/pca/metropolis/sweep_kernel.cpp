#include "pca/metropolis/sweep_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pca/metropolis/sweep_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace misca::pca::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using LaneTag = hn::CappedTag<std::uint64_t, most_words>;
using LaneVector = hn::Vec<LaneTag>;

HWY_INLINE LaneVector part_of(const LaneSet& lanes, std::size_t word) {
  return hn::Load(LaneTag(), &lanes.bits[word]);
}
HWY_INLINE void put(LaneVector part, LaneSet& lanes, std::size_t word) {
  hn::Store(part, LaneTag(), &lanes.bits[word]);
}

/// The next `count` rows.
HWY_INLINE const LaneSet* draw(RandomRows& random, std::size_t count) {
  if (random.used + count > random.rows.size()) {
    fill_uniform(random.generators, {random.rows[0].bits.data(), random.rows.size() * most_words});
    random.used = 0;
  }
  random.used += count;
  return &random.rows[random.used - count];
}

/// Keeps each of `lanes` with probability threshold/2⁶⁴. A lane's k-th fair bit decides it with
/// probability 2⁻ᵏ, in favour if digit k of the threshold is 1. A dozen digits mostly decide all.
HWY_INLINE void thin(LaneSet& lanes, std::uint64_t threshold, RandomRows& random) {
  const LaneTag tag;
  constexpr int digits_at_once = 4;
  LaneSet open = lanes;
  lanes = {};
  bool any_open = true;
  for (; any_open && threshold != 0; threshold <<= digits_at_once) {
    const LaneSet* rows = draw(random, digits_at_once);
    auto left = hn::Zero(tag);
    for (std::size_t w = 0; w < most_words; w += hn::Lanes(tag)) {
      auto kept = part_of(lanes, w);
      auto undecided = part_of(open, w);
      for (int k = 0; k < digits_at_once; ++k) {
        const auto digit = hn::Set(tag, 0 - (threshold << k >> 63));
        const auto decided = hn::And(undecided, part_of(rows[k], w));
        kept = hn::Or(kept, hn::And(decided, digit));
        undecided = hn::Xor(undecided, decided);
      }
      put(kept, lanes, w);
      put(undecided, open, w);
      left = hn::Or(left, undecided);
    }
    any_open = !hn::AllTrue(tag, hn::Eq(left, hn::Zero(tag)));
  }
}

/// Flips the vertex, and returns the lanes in which it and its neighbours then hold two or more.
HWY_INLINE LaneSet flip(std::span<const Vertex> neighbours, LaneSet& own, std::uint64_t removal,
                        RandomRows& random, const LaneSet* sets) {
  const LaneTag tag;
  LaneSet removed = own;
  thin(removed, removal, random);
  LaneSet crowded;
  for (std::size_t w = 0; w < most_words; w += hn::Lanes(tag)) {
    auto one = hn::Zero(tag);
    auto two = hn::Zero(tag);
    for (const Vertex u : neighbours) {
      two = hn::Or(two, hn::And(one, part_of(sets[u], w)));
      one = hn::Or(one, part_of(sets[u], w));
    }
    put(hn::Not(hn::Or(one, part_of(removed, w))), own, w);
    put(two, crowded, w);
  }
  return crowded;
}

// Each move alone keeps the Boltzmann distribution, and so does their fixed sequence. That lets all
// lanes share the sequence and yet be independent.
void sweep_lanes(const Graph& graph, const MetropolisMoves& moves, RandomRows& random,
                 LaneSet* sets) {
  using Swap = MetropolisMoves::Swap;
  const LaneTag tag;
  const Swap* swap = moves.swaps.data();
  for (Vertex v = 0; v < graph.size(); ++v) {
    // No swap on an edge of v changes which lanes are crowded, so a hub is looked around once.
    const LaneSet crowded =
        flip(graph.neighbours(v), sets[v], moves.sites[v].removal, random, sets);
    for (const Swap* end = swap + moves.sites[v].swaps; swap != end; ++swap) {
      const Vertex u = swap->partner_vertex;
      const LaneSet& offered = *draw(random, 1);
      const LaneSet& heavier = sets[swap->heavier == Swap::site ? v : u];
      LaneSet moving;
      LaneSet losing;
      for (std::size_t w = 0; w < most_words; w += hn::Lanes(tag)) {
        const auto at_v = part_of(sets[v], w);
        const auto held = hn::And(hn::Or(at_v, part_of(sets[u], w)), part_of(offered, w));
        put(hn::Zero(tag), sets[v], w);
        auto barred = part_of(crowded, w);
        for (const Vertex x : graph.neighbours(u)) barred = hn::Or(barred, part_of(sets[x], w));
        put(at_v, sets[v], w);
        put(hn::AndNot(barred, held), moving, w);
        put(hn::And(part_of(moving, w), part_of(heavier, w)), losing, w);
      }
      if (swap->heavier != Swap::neither) thin(losing, swap->loss, random);
      for (std::size_t w = 0; w < most_words; w += hn::Lanes(tag)) {
        const auto accepted =
            hn::Or(hn::AndNot(part_of(heavier, w), part_of(moving, w)), part_of(losing, w));
        put(hn::Xor(part_of(sets[v], w), accepted), sets[v], w);
        put(hn::Xor(part_of(sets[u], w), accepted), sets[u], w);
      }
    }
  }
}

}  // namespace misca::pca::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::pca {

HWY_EXPORT(sweep_lanes);

void metropolis_sweep(const Graph& graph, const MetropolisMoves& moves, RandomRows& random,
                      std::span<LaneSet> sets) {
  HWY_DYNAMIC_DISPATCH(sweep_lanes)(graph, moves, random, sets.data());
}

}  // namespace misca::pca
#endif
