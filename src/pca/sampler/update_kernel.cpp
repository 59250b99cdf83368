#include "pca/sampler/update_kernel.hpp"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pca/sampler/update_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace misca::pca::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <std::size_t width>
using Words = hn::CappedTag<std::uint64_t, width>;

/// A position in a sweep.
struct Cursor {
  const Sweep::Site* site;
  const std::uint32_t* neighbour;
};

/// Where the configurations of a sweep's sites are likely to be. It decides no result.
enum class Home { near_cache, far_cache, memory };

/// Updates one site for each `width` words of `tosses`, and returns where it stopped.
///
/// With `blocked` for "has an active neighbour", the rule is s′ = ¬blocked ∧ (s ∨ toss). The set is
/// maximal and independent when every site is either active or blocked, but not both.
template <std::size_t width, Home home>
HWY_INLINE Cursor update_sites(Cursor start, const std::uint64_t* from, std::uint64_t* to,
                               std::span<const std::uint64_t> tosses, LaneSet& unsettled) {
  const Words<width> tag;
  constexpr bool prefetch = home != Home::near_cache;
  // Two vectors at a time share the walk along the lists. If one holds a site, both are that one.
  constexpr bool two = hn::MaxLanes(tag) < width;
  const std::size_t second = two ? hn::Lanes(tag) : 0;
  // Writing a whole cache line straight to memory saves reading it first.
  constexpr bool stream = home == Home::memory && (two ? 2 : 1) * hn::MaxLanes(tag) == most_words;
  Cursor at = start;
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag) + second) {
    auto settled0 = hn::Not(hn::Load(tag, &unsettled.bits[part]));
    auto settled1 = hn::Not(hn::Load(tag, &unsettled.bits[part + second]));
    at = start;
    for (std::size_t i = part; i < tosses.size(); i += width, ++at.site) {
      if constexpr (prefetch) {
        __builtin_prefetch(from + at.site[Sweep::sites_ahead].place);
        if constexpr (!stream) __builtin_prefetch(to + at.site[Sweep::sites_ahead].place, 1);
      }
      const std::size_t own = at.site->place + part;
      auto blocked0 = hn::Zero(tag);
      auto blocked1 = hn::Zero(tag);
      for (const auto* end = at.neighbour + at.site->degree; at.neighbour != end; ++at.neighbour) {
        if constexpr (prefetch) __builtin_prefetch(from + at.neighbour[Sweep::neighbours_ahead]);
        const std::uint64_t* neighbour = from + part + *at.neighbour;
        blocked0 = hn::Or(blocked0, hn::Load(tag, neighbour));
        blocked1 = hn::Or(blocked1, hn::Load(tag, neighbour + second));
      }
      const auto update = [&](std::size_t offset, auto blocked, auto& settled) {
        const auto active = hn::Load(tag, from + own + offset);
        const auto next = hn::AndNot(blocked, hn::Or(active, hn::Load(tag, &tosses[i + offset])));
        stream ? hn::Stream(next, tag, to + own + offset) : hn::Store(next, tag, to + own + offset);
        settled = hn::And(settled, hn::Xor(active, blocked));
      };
      update(0, blocked0, settled0);
      if constexpr (two) update(second, blocked1, settled1);
    }
    hn::Store(hn::Not(settled0), tag, &unsettled.bits[part]);
    if constexpr (two) hn::Store(hn::Not(settled1), tag, &unsettled.bits[part + second]);
  }
  return at;
}

template <std::size_t width, Home home>
void advance_in(const Sweep& sweep, const Configurations& configurations, Tosses& tosses,
                Unsettled& unsettled) {
  // In small portions, the tosses are computed while the sites that were asked for are on their
  // way.
  const std::size_t portion = home == Home::near_cache ? batch_words : 8 * width;
  std::uint64_t* from = configurations.now;
  std::uint64_t* to = configurations.before;
  for (LaneSet& lanes : unsettled) {
    lanes = {};
    Cursor at{sweep.sites.data(), sweep.neighbours.data()};
    for (std::size_t wanted = sweep.site_count() * width; wanted > 0;) {
      const std::span<const std::uint64_t> words = tosses.take(std::min(wanted, portion));
      at = update_sites<width, home>(at, from, to, words, lanes);
      wanted -= words.size();
    }
    std::swap(from, to);
  }
}

template <std::size_t width>
void advance_at(const Sweep& sweep, const Configurations& configurations, Tosses& tosses,
                Unsettled& unsettled) {
  const std::size_t sites = sweep.site_count();
  const auto advance = sites <= 8'000     ? advance_in<width, Home::near_cache>
                       : sites <= 200'000 ? advance_in<width, Home::far_cache>
                                          : advance_in<width, Home::memory>;
  advance(sweep, configurations, tosses, unsettled);
}

/// A site that is active twice in a row has no active neighbour, so it stays active for good and
/// its neighbours inactive.
template <std::size_t width>
HWY_INLINE bool is_frozen(Cursor at, const Configurations& configurations, const LaneSet& lanes) {
  const Words<width> tag;
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag)) {
    const std::uint64_t* now = configurations.now + part;
    const std::uint64_t* before = configurations.before + part;
    const std::uint32_t own = at.site->place;
    auto frozen = hn::And(hn::Load(tag, now + own), hn::Load(tag, before + own));
    for (const std::uint32_t place : std::span(at.neighbour, at.site->degree)) {
      frozen = hn::OrAnd(frozen, hn::Load(tag, now + place), hn::Load(tag, before + place));
    }
    const auto live = hn::AndNot(frozen, hn::Load(tag, &lanes.bits[part]));
    if (!hn::AllTrue(tag, hn::Eq(live, hn::Zero(tag)))) return false;
  }
  return true;
}

template <std::size_t width>
void drop_frozen_at(Sweep& sweep, const Configurations& configurations, const LaneSet& lanes) {
  std::size_t kept_sites = 0;
  std::size_t kept_neighbours = 0;
  const std::uint32_t* neighbours = sweep.neighbours.data();
  for (const Sweep::Site site : std::span(sweep.sites).first(sweep.site_count())) {
    for (const std::uint32_t place : std::span(neighbours + Sweep::neighbours_ahead, site.degree)) {
      __builtin_prefetch(configurations.now + place);
      __builtin_prefetch(configurations.before + place);
    }
    if (!is_frozen<width>({&site, neighbours}, configurations, lanes)) {
      sweep.sites[kept_sites++] = site;
      for (const std::uint32_t place : std::span(neighbours, site.degree)) {
        sweep.neighbours[kept_neighbours++] = place;
      }
    }
    neighbours += site.degree;
  }
  sweep.end_at(kept_sites, kept_neighbours);
}

template <std::size_t width, bool packs>
void read_active_at(const std::uint64_t* first, std::size_t sites, std::size_t stride,
                    LaneBytes& bytes) {
  const Words<width> tag;
  const auto low_bits = hn::Set(tag, 0x0101010101010101);
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag)) {
    for (int bit = 0; bit < 8; ++bit) {
      auto sums = hn::Zero(tag);
      for (std::size_t site = sites; site-- > 0;) {
        if constexpr (packs) sums = hn::Add(sums, sums);
        const auto active = hn::Load(tag, first + site * stride + part);
        sums = hn::Add(sums, hn::And(hn::ShiftRightSame(active, bit), low_bits));
      }
      hn::Store(sums, tag, &bytes.words[bit][part]);
    }
  }
}

template <std::size_t width>
constexpr Kernels kernels_at{advance_at<width>, drop_frozen_at<width>, read_active_at<width, false>,
                             read_active_at<width, true>};

Kernels kernels_of_target(std::size_t width) {
  constexpr std::array by_width{kernels_at<1>, kernels_at<2>, kernels_at<4>, kernels_at<8>};
  return by_width[std::countr_zero(width)];
}

}  // namespace misca::pca::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::pca {

HWY_EXPORT(kernels_of_target);

Kernels kernels_for(std::size_t width) { return HWY_DYNAMIC_DISPATCH(kernels_of_target)(width); }

}  // namespace misca::pca
#endif
