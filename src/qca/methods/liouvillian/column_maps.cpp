#include "qca/methods/liouvillian/column_maps.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace misca::qca::liouvillian {
namespace {

constexpr std::uint32_t tile_width = ColumnMaps::width;

/// A stripe costs about as much as this many single elements.
constexpr std::size_t least_in_stripe = 4;

struct LayerDraft {
  std::size_t jump = 0;
  std::size_t elements = 0;
  std::vector<SparseOperator> stripes;
};

/// The source of the first column of the element's stripe.
std::int64_t stripe_start(const Transition& element) {
  return std::int64_t{element.from} - element.to % tile_width;
}

/// Deals the stripes of each tile to layers, the fullest to the first.
std::vector<LayerDraft> draft_layers(const SparseOperator& elements, std::size_t jump,
                                     std::size_t dimension, SparseOperator& singles) {
  std::map<std::pair<std::uint32_t, std::int64_t>, SparseOperator> diagonals;
  for (const Transition& element : elements) {
    diagonals[{element.to / tile_width, stripe_start(element)}].push_back(element);
  }
  // A few single elements are not worth the extra pass over their tiles.
  const bool all_stripes = diagonals.size() * least_in_stripe <= elements.size();
  std::map<std::uint32_t, std::vector<SparseOperator>> by_tile;
  for (auto& [place, stripe] : diagonals) {
    const auto [tile, from] = place;
    const bool fits =
        from >= 0 && std::max<std::size_t>(from, tile * tile_width) + tile_width <= dimension;
    if (fits && (all_stripes || stripe.size() >= least_in_stripe)) {
      by_tile[tile].push_back(std::move(stripe));
    } else {
      singles.insert(singles.end(), stripe.begin(), stripe.end());
    }
  }
  std::vector<LayerDraft> layers;
  for (auto& [tile, stripes] : by_tile) {
    std::ranges::stable_sort(stripes, std::greater(), std::ranges::size);
    layers.resize(std::max(layers.size(), stripes.size()), {.jump = jump});
    for (std::size_t k = 0; k < stripes.size(); ++k) {
      layers[k].elements += stripes[k].size();
      layers[k].stripes.push_back(std::move(stripes[k]));
    }
  }
  return layers;
}

}  // namespace

ColumnMaps::ColumnMaps(std::span<const Jump> jumps, std::size_t dimension)
    : maps(jumps.size()), tiles(dimension / width + 1) {
  std::vector<LayerDraft> layers;
  for (std::size_t jump = 0; jump < jumps.size(); ++jump) {
    std::ranges::move(draft_layers(jumps[jump].map, jump, dimension, maps[jump].singles),
                      std::back_inserter(layers));
  }
  std::ranges::stable_sort(layers, std::greater(), &LayerDraft::elements);
  layer_count = std::min(layers.size(), most_layers);
  stripes.resize(tiles.size() * layer_count);

  std::map<std::array<double, width>, std::uint32_t> known;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    Map& map = maps[layers[layer].jump];
    for (const SparseOperator& stripe : layers[layer].stripes) {
      if (layer >= layer_count) {
        map.singles.insert(map.singles.end(), stripe.begin(), stripe.end());
        continue;
      }
      Pattern pattern;
      for (const auto& [from, to, amplitude] : stripe) pattern.amplitudes[to % width] += amplitude;
      const auto [entry, is_new] = known.try_emplace(pattern.amplitudes, patterns.size());
      if (is_new) patterns.push_back(pattern);
      const std::size_t tile = stripe[0].to / width;
      stripes[tile * layer_count + layer] = {static_cast<std::uint32_t>(stripe_start(stripe[0])),
                                             entry->second};
      tiles[tile].layers |= LayerSet{1} << layer;
      map.layers |= LayerSet{1} << layer;
    }
  }
  for (Map& map : maps) {
    std::ranges::stable_sort(map.singles, {}, &Transition::to);
    for (const Transition& single : map.singles) tiles[single.to / width].has_singles = true;
  }
}

}  // namespace misca::qca::liouvillian
