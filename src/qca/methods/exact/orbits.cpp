#include "qca/methods/exact/orbits.hpp"

#include <algorithm>
#include <numeric>

namespace misca::qca {
namespace {

/// Disjoint classes of the numbers 0 … size − 1, each known by its least member.
class Partition {
 public:
  explicit Partition(std::size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::uint32_t least(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(std::uint32_t one, std::uint32_t other) {
    one = least(one);
    other = least(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

std::vector<SetIndex> images_of_sets(const Basis& basis, const VertexMap& map) {
  std::vector<SetIndex> images(basis.size());
  for (SetIndex set = 0; set < basis.size(); ++set) {
    for (const Step step : basis.steps(set)) {
      if (images[step.to] != 0) continue;
      images[step.to] = basis.with(images[set], map[step.vertex]).value_or(0);
    }
  }
  return images;
}

/// How many points a permutation moves if it is its own inverse, and else 0.
std::size_t points_reflected(std::span<const std::uint32_t> images) {
  std::size_t moved = 0;
  for (std::size_t i = 0; i < images.size(); ++i) {
    if (images[images[i]] != i) return 0;
    moved += images[i] != i ? 1 : 0;
  }
  return moved;
}

/// Joins each element of a square matrix with the one at moved(row, column).
template <class Move>
void join_elements(Partition& elements, std::size_t order, const Move& moved) {
  for (std::size_t row = 0; row < order; ++row) {
    for (std::size_t column = 0; column < order; ++column) {
      elements.join(row * order + column, moved(row, column));
    }
  }
}

}  // namespace

Orbits::Orbits(const Basis& basis, std::span<const VertexMap> generators, bool symmetric)
    : order_(basis.maximal_sets().size()),
      symmetric_(symmetric),
      sources_(basis.size()),
      orbit_sizes_(basis.size()),
      slots_(order_ * order_),
      reflection_(order_) {
  std::iota(reflection_.begin(), reflection_.end(), 0);
  const std::span<const SetIndex> maximal = basis.maximal_sets();
  Partition sets(basis.size());
  Partition elements(slots_.size());
  if (symmetric) {
    join_elements(elements, order_, [&](auto row, auto column) { return column * order_ + row; });
  }
  for (const VertexMap& generator : generators) {
    const std::vector<SetIndex> images = images_of_sets(basis, generator);
    for (SetIndex set = 0; set < basis.size(); ++set) sets.join(set, images[set]);
    std::vector<std::uint32_t> moved(order_);
    for (std::size_t m = 0; m < order_; ++m) {
      moved[m] = std::ranges::lower_bound(maximal, images[maximal[m]]) - maximal.begin();
    }
    join_elements(elements, order_,
                  [&](auto row, auto column) { return moved[row] * order_ + moved[column]; });
    if (points_reflected(moved) > points_reflected(reflection_)) reflection_ = moved;
  }

  for (SetIndex set = 0; set < basis.size(); ++set) ++orbit_sizes_[sources_[set] = sets.least(set)];
  for (std::uint32_t element = 0; element < slots_.size(); ++element) {
    const std::uint32_t least = elements.least(element);
    if (least == element) slot_sizes_.push_back(0);
    slots_[element] = least == element ? slot_sizes_.size() - 1 : slots_[least];
    ++slot_sizes_[slots_[element]];
  }
}

}  // namespace misca::qca
