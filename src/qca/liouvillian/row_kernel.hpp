#pragma once

#include <cstddef>
#include <span>

#include "qca/liouvillian/column_map.hpp"

namespace misca::qca::liouvillian {

/// A row of the operand, with its weight in a row of the result.
struct RowTerm {
  const double* source;
  double weight;
  const ColumnMap* columns;  ///< Null for a row that is taken as it is.
};

/// What makes up one row of a product. Column b gets (row_shift + column_shift[b]) · own[b].
struct RowRecipe {
  const double* own;
  double row_shift;
  std::span<const double> column_shift;
  std::span<const RowTerm> mapped;
  std::span<const RowTerm> whole;
};

/// out ← scale · recipe + keep · out, where a `keep` of 0 ignores what `out` held. `scratch` is a
/// row of zeros, and is left so. Every vector width gives the same bits.
void combine_row(const RowRecipe& recipe, double scale, double keep, double* scratch, double* out);

/// sum ← sum + weight · row. Returns the squared norm of `row`.
double accumulate_row(std::span<const double> row, double weight, double* sum);

}  // namespace misca::qca::liouvillian
