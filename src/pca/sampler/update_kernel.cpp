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

/// Updates one site for each `width` words of `tosses`, and returns the rest of the stream.
///
/// With `blocked` for "has an active neighbour", the rule is s′ = ¬blocked ∧ (s ∨ toss). The set is
/// maximal and independent when every site is either active or blocked, but not both.
template <std::size_t width>
HWY_INLINE const std::uint32_t* update_sites(const std::uint32_t* stream, const std::uint64_t* from,
                                             std::uint64_t* to,
                                             std::span<const std::uint64_t> tosses,
                                             std::uint64_t flip, LaneSet& unsettled) {
  const Words<width> tag;
  const std::uint32_t* at = stream;
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag)) {
    auto settled = hn::Not(hn::Load(tag, &unsettled.words[part]));
    at = stream;
    for (std::size_t i = part; i < tosses.size(); i += width) {
      const std::size_t place = at[0] + part;
      const std::uint32_t* const end = at + 2 + at[1];
      auto blocked = hn::Zero(tag);
      for (at += 2; at != end; ++at) blocked = hn::Or(blocked, hn::Load(tag, from + part + *at));
      const auto active = hn::Load(tag, from + place);
      const auto toss = hn::Xor(hn::Load(tag, &tosses[i]), hn::Set(tag, flip));
      hn::Store(hn::AndNot(blocked, hn::Or(active, toss)), tag, to + place);
      settled = hn::And(settled, hn::Xor(active, blocked));
    }
    hn::Store(hn::Not(settled), tag, &unsettled.words[part]);
  }
  return at;
}

template <std::size_t width>
void advance_at(const Sweep& sweep, Configurations configurations, Tosses& tosses,
                Unsettled& unsettled) {
  for (LaneSet& lanes : unsettled) {
    lanes = {};
    const std::uint32_t* stream = sweep.stream.data();
    for (std::size_t wanted = sweep.sites * width; wanted > 0;) {
      const std::span<const std::uint64_t> words = tosses.take(wanted);
      stream = update_sites<width>(stream, configurations.now, configurations.before, words,
                                   tosses.flip(), lanes);
      wanted -= words.size();
    }
    std::swap(configurations.now, configurations.before);
  }
}

/// A site that is active twice in a row has no active neighbour, so it stays active for good and
/// its neighbours inactive.
template <std::size_t width>
HWY_INLINE bool is_frozen(const std::uint32_t* site, const Configurations& configurations,
                          const LaneSet& lanes) {
  const Words<width> tag;
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag)) {
    const std::uint64_t* now = configurations.now + part;
    const std::uint64_t* before = configurations.before + part;
    auto frozen = hn::And(hn::Load(tag, now + site[0]), hn::Load(tag, before + site[0]));
    for (const std::uint32_t place : std::span(site + 2, site[1])) {
      frozen = hn::OrAnd(frozen, hn::Load(tag, now + place), hn::Load(tag, before + place));
    }
    const auto live = hn::AndNot(frozen, hn::Load(tag, &lanes.words[part]));
    if (!hn::AllTrue(tag, hn::Eq(live, hn::Zero(tag)))) return false;
  }
  return true;
}

template <std::size_t width>
void drop_frozen_at(Sweep& sweep, const Configurations& configurations, const LaneSet& lanes) {
  std::vector<std::uint32_t>& stream = sweep.stream;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < stream.size();) {
    const std::size_t end = at + 2 + stream[at + 1];
    if (is_frozen<width>(&stream[at], configurations, lanes)) {
      --sweep.sites;
      at = end;
    }
    while (at < end) stream[kept++] = stream[at++];
  }
  stream.resize(kept);
}

template <std::size_t width>
void count_active_at(const std::uint64_t* first, std::size_t sites, std::size_t stride,
                     ActiveCounts& counts) {
  const Words<width> tag;
  const auto low_bits = hn::Set(tag, 0x0101010101010101);
  for (std::size_t part = 0; part < width; part += hn::Lanes(tag)) {
    for (int bit = 0; bit < 8; ++bit) {
      auto sums = hn::Zero(tag);
      for (std::size_t site = 0; site < sites; ++site) {
        const auto active = hn::Load(tag, first + site * stride + part);
        sums = hn::Add(sums, hn::And(hn::ShiftRightSame(active, bit), low_bits));
      }
      hn::Store(sums, tag, &counts.words[bit][part]);
    }
  }
}

void advance_any(const Sweep& sweep, const Configurations& configurations, Tosses& tosses,
                 Unsettled& unsettled) {
  static constexpr std::array by_width{advance_at<1>, advance_at<2>, advance_at<4>, advance_at<8>};
  by_width[std::countr_zero(configurations.width)](sweep, configurations, tosses, unsettled);
}

void drop_frozen_any(Sweep& sweep, const Configurations& configurations, const LaneSet& lanes) {
  static constexpr std::array by_width{drop_frozen_at<1>, drop_frozen_at<2>, drop_frozen_at<4>,
                                       drop_frozen_at<8>};
  by_width[std::countr_zero(configurations.width)](sweep, configurations, lanes);
}

void count_active_any(const std::uint64_t* first, std::size_t sites, std::size_t stride,
                      std::size_t width, ActiveCounts& counts) {
  static constexpr std::array by_width{count_active_at<1>, count_active_at<2>, count_active_at<4>,
                                       count_active_at<8>};
  by_width[std::countr_zero(width)](first, sites, stride, counts);
}

}  // namespace misca::pca::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::pca {

HWY_EXPORT(advance_any);
HWY_EXPORT(drop_frozen_any);
HWY_EXPORT(count_active_any);

void advance(const Sweep& sweep, const Configurations& configurations, Tosses& tosses,
             Unsettled& unsettled) {
  HWY_DYNAMIC_DISPATCH(advance_any)(sweep, configurations, tosses, unsettled);
}

void drop_frozen(Sweep& sweep, const Configurations& configurations, const LaneSet& lanes) {
  HWY_DYNAMIC_DISPATCH(drop_frozen_any)(sweep, configurations, lanes);
}

void count_active(const std::uint64_t* first, std::size_t sites, std::size_t stride,
                  std::size_t width, ActiveCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_active_any)(first, sites, stride, width, counts);
}

}  // namespace misca::pca
#endif
