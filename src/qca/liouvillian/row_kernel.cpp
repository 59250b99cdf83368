#include "qca/liouvillian/row_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "qca/liouvillian/row_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace misca::qca::liouvillian::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::CappedTag<double, ColumnMap::width>;

HWY_INLINE void add_mapped(const RowTerm& term, double* HWY_RESTRICT scratch) {
  const Wide d;
  const double* HWY_RESTRICT source = term.source;
  const ColumnMap::Pattern* patterns = term.columns->patterns.data();
  const auto weight = hn::Set(d, term.weight);
  for (const auto [from, to, pattern] : term.columns->stripes) {
    for (std::size_t k = 0; k < ColumnMap::width; k += hn::Lanes(d)) {
      const auto amplitudes = hn::Mul(weight, hn::Load(d, &patterns[pattern].amplitudes[k]));
      const auto gain = hn::Mul(amplitudes, hn::LoadU(d, source + from + k));
      hn::StoreU(hn::Add(hn::LoadU(d, scratch + to + k), gain), d, scratch + to + k);
    }
  }
  for (const auto& [from, to, amplitude] : term.columns->singles) {
    scratch[to] += term.weight * amplitude * source[from];
  }
}

/// Finishes the columns from `b` on, as far as whole vectors reach. Returns the first one left.
template <class Tag>
HWY_INLINE std::size_t finish_columns(Tag d, std::size_t b, const RowRecipe recipe, double scale,
                                      double keep, double* HWY_RESTRICT scratch,
                                      double* HWY_RESTRICT out) {
  for (; b + hn::Lanes(d) <= recipe.column_shift.size(); b += hn::Lanes(d)) {
    const auto shift = hn::Add(hn::Set(d, recipe.row_shift), hn::LoadU(d, &recipe.column_shift[b]));
    auto sum = hn::Add(hn::LoadU(d, scratch + b), hn::Mul(shift, hn::LoadU(d, recipe.own + b)));
    hn::StoreU(hn::Zero(d), d, scratch + b);
    for (const RowTerm& term : recipe.whole) {
      sum = hn::Add(sum, hn::Mul(hn::Set(d, term.weight), hn::LoadU(d, term.source + b)));
    }
    sum = hn::Mul(hn::Set(d, scale), sum);
    if (keep != 0) sum = hn::Add(sum, hn::Mul(hn::Set(d, keep), hn::LoadU(d, out + b)));
    hn::StoreU(sum, d, out + b);
  }
  return b;
}

void combine(const RowRecipe& recipe, double scale, double keep, double* scratch, double* out) {
  for (const RowTerm& term : recipe.mapped) add_mapped(term, scratch);
  const std::size_t rest = finish_columns(Wide(), 0, recipe, scale, keep, scratch, out);
  finish_columns(hn::CappedTag<double, 1>(), rest, recipe, scale, keep, scratch, out);
}

double accumulate(std::span<const double> row, double weight, double* HWY_RESTRICT sum) {
  const Wide d;
  auto squares = hn::Zero(d);
  std::size_t b = 0;
  for (; b + hn::Lanes(d) <= row.size(); b += hn::Lanes(d)) {
    const auto values = hn::LoadU(d, &row[b]);
    squares = hn::Add(squares, hn::Mul(values, values));
    hn::StoreU(hn::Add(hn::LoadU(d, sum + b), hn::Mul(hn::Set(d, weight), values)), d, sum + b);
  }
  double total = hn::GetLane(hn::SumOfLanes(d, squares));
  for (; b < row.size(); ++b) {
    total += row[b] * row[b];
    sum[b] += weight * row[b];
  }
  return total;
}

}  // namespace misca::qca::liouvillian::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace misca::qca::liouvillian {

HWY_EXPORT(combine);
HWY_EXPORT(accumulate);

void combine_row(const RowRecipe& recipe, double scale, double keep, double* scratch, double* out) {
  HWY_DYNAMIC_DISPATCH(combine)(recipe, scale, keep, scratch, out);
}

double accumulate_row(std::span<const double> row, double weight, double* sum) {
  return HWY_DYNAMIC_DISPATCH(accumulate)(row, weight, sum);
}

}  // namespace misca::qca::liouvillian
#endif
