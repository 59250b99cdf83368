#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

#include "pca/sampler/coin.hpp"
#include "pca/sampler/layout.hpp"

namespace misca::pca {

/// 1 − (1 − p)^w̃, the probability that a free vertex activates.
inline double activation_probability(double p, double relative_weight) {
  return -std::expm1(relative_weight * std::log1p(-p));
}

/// Batches of tosses in which each site has the probability that its weight gives it.
class SiteCoins {
 public:
  /// The layout must outlive it.
  explicit SiteCoins(const Layout& layout) : layout_(layout) {}
  virtual ~SiteCoins() = default;

  /// Sets p, and drops any tosses that were made ahead.
  virtual void restart(double p) = 0;

  /// The next batches are for `steps` passes over the sweep, with `width` words for each site.
  void prepare(const Sweep& sweep, std::size_t width, std::size_t steps) {
    sweep_ = std::span(sweep.sites).first(sweep.site_count());
    width_ = width;
    sites_left_ = steps * sweep_.size();
    next_ = 0;
  }

  /// Begins a batch, and returns how many of its words are tosses.
  virtual std::size_t begin(Generators& generators,
                            std::span<std::uint64_t, batch_words> words) = 0;

  /// Finishes the part of the batch that starts at word `first`, both in whole rows of Generators.
  virtual void finish(Generators& generators, std::size_t first,
                      std::span<std::uint64_t> words) const = 0;

 protected:
  static constexpr std::size_t batch_sites = 128;

  /// Calls visit(i, site) for each site of the next batch, and returns their number.
  template <class Visit>
  std::size_t for_batch(const Visit& visit) {
    const std::size_t sites = std::min(sites_left_, batch_sites);
    sites_left_ -= sites;
    // The compiler must assume that `visit` changes any member, so the loop works on copies.
    const std::span<const Sweep::Site> sweep = sweep_;
    const int stride_bits = std::countr_zero(layout_.stride);
    std::size_t next = next_;
    for (std::size_t i = 0; i < sites; ++i) {
      visit(i, sweep[next].place >> stride_bits);
      next = next + 1 == sweep.size() ? 0 : next + 1;
    }
    next_ = next;
    return sites;
  }

  const Layout& layout_;
  std::size_t width_ = 0;

 private:
  std::span<const Sweep::Site> sweep_;
  std::size_t sites_left_ = 0;  ///< Over all steps.
  std::size_t next_ = 0;        ///< In the sweep.
};

}  // namespace misca::pca
