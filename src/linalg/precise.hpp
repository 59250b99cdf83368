#pragma once

#include <functional>
#include <span>
#include <vector>

#include "linalg/double_double.hpp"
#include "linalg/sparse_matrix.hpp"

// Linear algebra in 32 digits, for modes that decay too slowly to be seen in 16. Nothing here
// communicates, and every processor gives the same bits.
namespace misca::linalg {

using PreciseVector = std::vector<DoubleDouble>;

/// A linear map on whole vectors.
struct PreciseOperator {
  std::size_t dimension = 0;
  double rounding = 0;  ///< The error of `apply` on a unit vector.
  std::function<PreciseVector(const PreciseVector&)> apply;
};

DoubleDouble dot(std::span<const DoubleDouble> x, std::span<const DoubleDouble> y);

/// y ← y + weight · x.
void add_multiple(DoubleDouble weight, std::span<const DoubleDouble> x, std::span<DoubleDouble> y);

/// The elements count as exact.
PreciseVector multiply(const SparseMatrix& matrix, const PreciseVector& x);

/// The exponential of a matrix times a time, by Taylor series. It must enlarge no vector by much.
class PreciseExponential {
 public:
  PreciseExponential(SparseMatrix generator, double time);

  void apply(PreciseVector& x) const;
  /// Its error on a unit vector.
  double rounding() const;

  /// Roughly, the products that it takes where the time times the norm is `angle`.
  static double products(double angle) { return 20 + 12 * angle; }

 private:
  SparseMatrix generator_;
  std::size_t steps_;
  double step_;
};

}  // namespace misca::linalg
