#include "linalg/sparse_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace misca::linalg {

// It is at most max (|A|x)ᵢ/xᵢ for any positive x (Collatz–Wielandt), and power steps improve x.
double SparseMatrix::radius_bound(int steps) const {
  std::vector<double> x(order(), 1);
  std::vector<double> next(order());
  double bound = 0;
  for (int step = 0; step < steps; ++step, x.swap(next)) {
    const double shift = 1 + bound / 4;
    bound = 0;
    for (std::size_t row = 0; row < order(); ++row) {
      double sum = 0;
      each_in_row(row, [&](auto column, double value) { sum += std::abs(value) * x[column]; });
      bound = std::max(bound, sum / x[row]);
      next[row] = x[row] + sum / shift;
    }
  }
  return bound;
}

}  // namespace misca::linalg
