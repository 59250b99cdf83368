#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "linalg/sparse_matrix.hpp"
#include "qca/methods/liouvillian/column_maps.hpp"

// Every vector width gives the same bits in all that these write.
namespace misca::qca::liouvillian {

/// What is known of the matrices in a product. The last two save half of the work.
enum class Shape : std::uint8_t {
  general,
  triangular,  ///< x, y and the sum are 0 above the diagonal, where 𝓛 must keep them so.
  symmetric,   ///< x is, and 𝓛 keeps it so. The sum is then right only up to the diagonal.
};

/// One step of a three-term recurrence, y ← scale · (𝓛 + shift) x + keep · y, whose result may also
/// go into a series, sum ← sum + weight · y. One pass over memory does it all.
struct Update {
  double scale = 1;
  double shift = 0;
  double keep = 0;  ///< If it is 0, y may hold anything.
  std::span<double> sum;
  double weight = 0;
  Shape shape = Shape::general;
};

/// A row of the operand, with its weight in a row of the result.
struct RowTerm {
  const double* source;
  double weight;
  std::uint32_t map;  ///< Of the ColumnMaps, if it passes through one.
};

/// What makes up one row of 𝓛x. Column b gets (row_shift + column_shift[b]) · own[b].
struct RowRecipe {
  const double* own;
  double row_shift;
  std::span<const double> column_shift;  ///< For the columns to compute: all, or some whole tiles.
  std::span<const RowTerm> mapped;       ///< No two through the same map.
  std::span<const RowTerm> whole;

  /// Another term, or else a row of zeros, which is left so.
  double* scratch;
  bool scratch_is_term;
};

/// Updates the row `out`. If there is a row `sum`, it updates that too and returns ‖out‖².
double combine_row(const ColumnMaps& maps, const RowRecipe& recipe, const Update& update,
                   double* out, double* sum);

inline constexpr std::size_t panel_height = 8;

/// Multiplies rows by the transpose of `right` and puts the products one after another in `out`.
/// The rows lie side by side in the lanes of a vector, so this is as fast for any pattern of
/// elements. `room` must hold as much as `out` and 8 more. Only the first `count` columns of
/// each product are computed.
void multiply_panel(const std::array<const double*, panel_height>& rows,
                    const linalg::SparseMatrix& right, std::size_t count, std::span<double> room,
                    double* out);

}  // namespace misca::qca::liouvillian
