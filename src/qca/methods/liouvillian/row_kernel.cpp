#include "qca/methods/liouvillian/row_kernel.hpp"

#include <algorithm>
#include <bit>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "qca/methods/liouvillian/row_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace misca::qca::liouvillian::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The loops wait for memory, so wider vectors would gain little.
using Wide = hn::CappedTag<double, 4>;
using Single = hn::CappedTag<double, 1>;

/// sum + weight · (the vector at `source`).
template <class Tag, class Vector>
HWY_INLINE Vector plus(Tag d, Vector sum, Vector weight, const double* source) {
  return hn::Add(sum, hn::Mul(weight, hn::LoadU(d, source)));
}

/// The two ends of the work on a vector of columns, from `b` on. It holds copies, which the
/// compiler can keep in registers.
template <bool keeps, bool sums>
struct RowEnds {
  const double* own;
  const double* column_shift;
  double* scratch;
  double* out;
  double* sum;
  double row_shift;
  double scale;
  double keep;
  double weight;

  template <class Tag>
  HWY_INLINE auto diagonal(Tag d, std::size_t b) const {
    return hn::Mul(hn::Add(hn::Set(d, row_shift), hn::LoadU(d, column_shift + b)),
                   hn::LoadU(d, own + b));
  }

  template <class Tag, class Vector>
  HWY_INLINE Vector plus_scratch(Tag d, Vector value, std::size_t b) const {
    value = hn::Add(value, hn::LoadU(d, scratch + b));
    hn::StoreU(hn::Zero(d), d, scratch + b);
    return value;
  }

  /// Returns the squares of what it stored.
  template <class Tag, class Vector>
  HWY_INLINE Vector store(Tag d, Vector value, std::size_t b) const {
    value = hn::Mul(hn::Set(d, scale), value);
    if (keeps) value = plus(d, value, hn::Set(d, keep), out + b);
    hn::StoreU(value, d, out + b);
    if (!sums) return hn::Zero(d);
    hn::StoreU(hn::Add(hn::LoadU(d, sum + b), hn::Mul(hn::Set(d, weight), value)), d, sum + b);
    return hn::Mul(value, value);
  }
};

using TermsByLayer = std::array<RowTerm, ColumnMaps::most_layers>;

/// Adds the single elements of the row's maps to its scratch, and returns the layers of the rest.
HWY_INLINE ColumnMaps::LayerSet scatter_singles(const ColumnMaps& maps, const RowRecipe& recipe,
                                                TermsByLayer& terms) {
  double* HWY_RESTRICT const scratch = recipe.scratch;
  const std::size_t columns = recipe.column_shift.size();
  ColumnMaps::LayerSet layers = 0;
  for (const RowTerm term : recipe.mapped) {
    const ColumnMaps::Map& map = maps.maps[term.map];
    layers |= map.layers;
    for (auto rest = map.layers; rest != 0; rest &= rest - 1) terms[std::countr_zero(rest)] = term;
    for (const auto [from, to, amplitude] : map.singles) {
      if (to >= columns) break;
      scratch[to] += term.weight * amplitude * term.source[from];
    }
  }
  return layers;
}

template <bool keeps, bool sums>
double combine_as(const ColumnMaps& maps, const RowRecipe& recipe, const Update& update,
                  double* out, double* sum) {
  // The processor's own prefetcher loses track of the ten or more rows of a commutator.
  constexpr std::size_t prefetch_distance = 80;
  TermsByLayer by_layer;
  const ColumnMaps::LayerSet active = scatter_singles(maps, recipe, by_layer);
  const std::size_t last = recipe.column_shift.size();
  const RowEnds<keeps, sums> ends{
      recipe.own,   recipe.column_shift.data(),      recipe.scratch, out,
      sum,          recipe.row_shift + update.shift, update.scale,   update.keep,
      update.weight};
  const std::span<const RowTerm> whole = recipe.whole;
  const bool scratch_is_term = recipe.scratch_is_term;
  const std::size_t layer_count = maps.layer_count;
  const ColumnMaps::Tile* tile = maps.tiles.data();
  const ColumnMaps::Stripe* stripes = maps.stripes.data();
  const ColumnMaps::Pattern* const patterns = maps.patterns.data();
  const Wide d;
  const std::size_t n = hn::Lanes(d);
  auto squares = hn::Zero(d);
  std::size_t first = 0;
  for (; first + ColumnMaps::width <= last;
       first += ColumnMaps::width, ++tile, stripes += layer_count) {
    for (std::size_t k = 0; k < ColumnMaps::width; k += 4 * n) {
      const std::size_t b = first + k;
      auto v0 = ends.diagonal(d, b);
      auto v1 = ends.diagonal(d, b + n);
      auto v2 = ends.diagonal(d, b + 2 * n);
      auto v3 = ends.diagonal(d, b + 3 * n);
      if (scratch_is_term || tile->has_singles) {
        v0 = ends.plus_scratch(d, v0, b);
        v1 = ends.plus_scratch(d, v1, b + n);
        v2 = ends.plus_scratch(d, v2, b + 2 * n);
        v3 = ends.plus_scratch(d, v3, b + 3 * n);
      }
      for (const RowTerm& term : whole) {
        const auto weight = hn::Set(d, term.weight);
        hwy::Prefetch(term.source + b + prefetch_distance);
        hwy::Prefetch(term.source + b + prefetch_distance + 2 * n);
        v0 = plus(d, v0, weight, term.source + b);
        v1 = plus(d, v1, weight, term.source + b + n);
        v2 = plus(d, v2, weight, term.source + b + 2 * n);
        v3 = plus(d, v3, weight, term.source + b + 3 * n);
      }
      for (auto rest = tile->layers & active; rest != 0; rest &= rest - 1) {
        const int layer = std::countr_zero(rest);
        const RowTerm& term = by_layer[layer];
        const auto weight = hn::Set(d, term.weight);
        const double* const source = term.source + stripes[layer].from + k;
        const double* const pattern = &patterns[stripes[layer].pattern].amplitudes[k];
        v0 = plus(d, v0, hn::Mul(weight, hn::Load(d, pattern)), source);
        v1 = plus(d, v1, hn::Mul(weight, hn::Load(d, pattern + n)), source + n);
        v2 = plus(d, v2, hn::Mul(weight, hn::Load(d, pattern + 2 * n)), source + 2 * n);
        v3 = plus(d, v3, hn::Mul(weight, hn::Load(d, pattern + 3 * n)), source + 3 * n);
      }
      v0 = ends.store(d, v0, b);
      v1 = ends.store(d, v1, b + n);
      v2 = ends.store(d, v2, b + 2 * n);
      v3 = ends.store(d, v3, b + 3 * n);
      if (sums) squares = hn::Add(squares, hn::Add(hn::Add(v0, v1), hn::Add(v2, v3)));
    }
  }

  const Single s;
  double squared_norm = hn::GetLane(hn::SumOfLanes(d, squares));
  for (std::size_t b = first; b < last; ++b) {
    auto v = ends.plus_scratch(s, ends.diagonal(s, b), b);
    for (const RowTerm& term : whole) v = plus(s, v, hn::Set(s, term.weight), term.source + b);
    squared_norm += hn::GetLane(ends.store(s, v, b));
  }
  return squared_norm;
}

double combine(const ColumnMaps& maps, const RowRecipe& recipe, const Update& update, double* out,
               double* sum) {
  const auto fresh = sum != nullptr ? combine_as<false, true> : combine_as<false, false>;
  const auto kept = sum != nullptr ? combine_as<true, true> : combine_as<true, false>;
  return (update.keep == 0 ? fresh : kept)(maps, recipe, update, out, sum);
}

/// Column b of four rows goes to panel[4b … 4b + 3].
template <class Tag>
HWY_INLINE std::size_t interleave(Tag d, std::size_t b, std::size_t end, const double* const* rows,
                                  double* HWY_RESTRICT panel) {
  for (; b + hn::Lanes(d) <= end; b += hn::Lanes(d)) {
    hn::StoreInterleaved4(hn::LoadU(d, rows[0] + b), hn::LoadU(d, rows[1] + b),
                          hn::LoadU(d, rows[2] + b), hn::LoadU(d, rows[3] + b), d, panel + 4 * b);
  }
  return b;
}

/// The inverse, for a few columns and rows that are `stride` apart.
template <class Tag>
HWY_INLINE std::size_t separate(Tag d, std::size_t b, std::size_t end, const double* panel,
                                double* HWY_RESTRICT out, std::size_t stride) {
  for (; b + hn::Lanes(d) <= end; b += hn::Lanes(d)) {
    hn::Vec<Tag> v0, v1, v2, v3;
    hn::LoadInterleaved4(d, panel + 4 * b, v0, v1, v2, v3);
    hn::StoreU(v0, d, out + b);
    hn::StoreU(v1, d, out + stride + b);
    hn::StoreU(v2, d, out + 2 * stride + b);
    hn::StoreU(v3, d, out + 3 * stride + b);
  }
  return b;
}

void multiply(const std::array<const double*, panel_height>& rows,
              const linalg::SparseMatrix& right, std::size_t wanted, std::span<double> room,
              double* out) {
  constexpr std::size_t batch = 64;  // columns of the product that are turned back together
  const Wide d;
  const std::size_t columns = right.order();
  void* start = room.data();
  std::size_t bytes = room.size_bytes();
  auto* const upper = static_cast<double*>(std::align(64, 1, start, bytes));
  double* const lower = upper + 4 * columns;
  interleave(Single(), interleave(d, 0, columns, rows.data(), upper), columns, rows.data(), upper);
  interleave(Single(), interleave(d, 0, columns, &rows[4], lower), columns, &rows[4], lower);

  const std::uint32_t* const sources = right.columns.data();
  const double* const values = right.values.data();
  HWY_ALIGN std::array<std::array<double, 4 * batch>, 2> products;
  std::size_t begin = 0;
  for (std::size_t first = 0; first < wanted; first += batch) {
    const std::size_t count = std::min(batch, wanted - first);
    for (std::size_t b = 0; b < count; ++b) {
      const std::size_t end = right.offsets[first + b + 1];
      for (std::size_t k = 0; k < 4; k += hn::Lanes(d)) {
        auto v0 = hn::Zero(d);
        auto v1 = hn::Zero(d);
        for (std::size_t e = begin; e < end; ++e) {
          const auto value = hn::Set(d, values[e]);
          v0 = plus(d, v0, value, upper + 4 * std::size_t{sources[e]} + k);
          v1 = plus(d, v1, value, lower + 4 * std::size_t{sources[e]} + k);
        }
        hn::Store(v0, d, &products[0][4 * b + k]);
        hn::Store(v1, d, &products[1][4 * b + k]);
      }
      begin = end;
    }
    for (std::size_t half = 0; half < 2; ++half) {
      const double* const panel = products[half].data();
      double* const place = out + 4 * half * columns + first;
      separate(Single(), separate(d, 0, count, panel, place, columns), count, panel, place,
               columns);
    }
  }
}

}  // namespace misca::qca::liouvillian::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::qca::liouvillian {

HWY_EXPORT(combine);
HWY_EXPORT(multiply);

double combine_row(const ColumnMaps& maps, const RowRecipe& recipe, const Update& update,
                   double* out, double* sum) {
  return HWY_DYNAMIC_DISPATCH(combine)(maps, recipe, update, out, sum);
}

void multiply_panel(const std::array<const double*, panel_height>& rows,
                    const linalg::SparseMatrix& right, std::size_t count, std::span<double> room,
                    double* out) {
  HWY_DYNAMIC_DISPATCH(multiply)(rows, right, count, room, out);
}

}  // namespace misca::qca::liouvillian
#endif
