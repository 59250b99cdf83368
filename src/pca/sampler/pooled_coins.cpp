#include "pca/sampler/pooled_coins.hpp"

#include <algorithm>
#include <cstring>

namespace misca::pca {

std::vector<double> PooledCoins::levels_of(const problem::Problem& problem) {
  std::vector<double> levels;
  for (Vertex v = 0; v < problem.size() && levels.size() <= most_pools; ++v) {
    const double level = problem.relative_weight(v);
    const auto place = std::ranges::lower_bound(levels, level);
    if (place == levels.end() || *place != level) levels.insert(place, level);
  }
  return levels;
}

PooledCoins::PooledCoins(const Layout& layout)
    : SiteCoins(layout), levels_(levels_of(layout.problem)), pools_(levels_.size()) {
  for (const Vertex v : layout.vertex_at) {
    const double level = layout.problem.relative_weight(v);
    level_at_.push_back(std::ranges::lower_bound(levels_, level) - levels_.begin());
  }
}

void PooledCoins::restart(double p) {
  used_.fill(batch_words);
  if (p == p_) return;
  p_ = p;
  coins_.clear();
  for (const double level : levels_) coins_.emplace_back(activation_probability(p, level));
}

std::size_t PooledCoins::begin(Generators& generators,
                               std::span<std::uint64_t, batch_words> words) {
  const std::size_t width = width_;
  const std::uint8_t* const level_at = level_at_.data();
  Pool* const pools = pools_.data();
  return width * for_batch([&](std::size_t i, std::size_t site) {
           const std::size_t level = level_at[site];
           std::size_t used = used_[level];
           if (used + width > batch_words) {
             const std::span<std::uint64_t, batch_words> pool(pools[level].data(), batch_words);
             coins_[level].begin(generators, pool);
             coins_[level].finish(generators, pool);
             used = 0;
           }
           // A fixed length is a few vector moves. The next site overwrites what is too much.
           std::memcpy(&words[i * width], &pools[level][used], sizeof(LaneSet));
           used_[level] = used + width;
         });
}

}  // namespace misca::pca
