#include "linalg/tensor/local_krylov.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

#include "linalg/least_squares.hpp"
#include "misca/errors.hpp"

namespace misca::linalg::tensor {
namespace {

/// An orthonormal basis of x, Ax, A²x, …, and A in it.
class LocalBasis {
 public:
  LocalBasis(const LocalMap& map, const Matrices& x, double length)
      : map_(map), input_(x), output_(x) {
    append(x);
    length_ = static_cast<int>(vectors_.size());
    scale(vectors_, 1 / length);
  }

  /// The next column of the Hessenberg matrix of A − shift.
  const std::vector<double>& extend(double shift = 0) {
    const int count = static_cast<int>(columns_.size()) + 1;
    const double* from = &vectors_[vectors_.size() - length_];
    for (std::size_t s = 0; s < input_.size(); ++s) {
      for (std::size_t i = 0; i < input_[s].values.size(); ++i, ++from) {
        input_[s].values[i] = *from;
        output_[s].values[i] = -shift * *from;
      }
    }
    map_(input_, output_);
    append(output_);
    double* const next = &vectors_[vectors_.size() - length_];
    std::vector<double>& column = columns_.emplace_back(count + 1);
    for (int j = 0; j < count; ++j) {
      const double* const earlier = &vectors_[static_cast<std::size_t>(j) * length_];
      column[j] = cblas_ddot(length_, earlier, 1, next, 1);
      cblas_daxpy(length_, -column[j], earlier, 1, next, 1);
    }
    column[count] = std::sqrt(cblas_ddot(length_, next, 1, next, 1));
    if (column[count] > 0) cblas_dscal(length_, 1 / column[count], next, 1);
    return column;
  }

  /// The first column of e^{time·H}, with one more element for the vector that H leads out to.
  std::vector<double> exponential(double time) const {
    double bound = 0;
    for (const std::vector<double>& column : columns_) {
      bound = std::max(bound, cblas_dasum(static_cast<int>(column.size()), column.data(), 1));
    }
    if (!(bound * std::abs(time) < 1e5)) throw Unconverged("a time step is far too long");
    const int steps = 1 + static_cast<int>(bound * std::abs(time) / 2);
    std::vector<double> sum(columns_.size() + 1), term, next;
    sum[0] = 1;
    for (int step = 0; step < steps; ++step) {
      term = sum;
      for (int order = 1; order <= 22; ++order, term.swap(next)) {
        next.assign(sum.size(), 0);
        for (std::size_t j = 0; j < columns_.size(); ++j) {
          const double factor = term[j] * time / (steps * order);
          for (std::size_t i = 0; i <= j + 1; ++i) next[i] += factor * columns_[j][i];
        }
        for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += next[i];
      }
    }
    return sum;
  }

  /// x ← x + factor · Vy.
  void add_to(Matrices& x, double factor, std::span<const double> y) const {
    const double* from = vectors_.data();
    for (const double weight : y) {
      for (Matrix& matrix : x) {
        for (double& value : matrix.values) value += factor * weight * *from++;
      }
    }
  }

 private:
  void append(const Matrices& x) {
    for (const Matrix& m : x) vectors_.insert(vectors_.end(), m.values.begin(), m.values.end());
  }

  const LocalMap& map_;
  Matrices input_, output_;
  int length_ = 0;
  std::vector<double> vectors_;
  std::vector<std::vector<double>> columns_;
};

double length_of(std::span<const double> y) {
  return cblas_dnrm2(static_cast<int>(y.size()), y.data(), 1);
}

}  // namespace

void evolve_locally(const LocalMap& map, double time, double tolerance, Matrices& x) {
  constexpr int most_vectors = 40;
  const double length = norm(x);
  if (length == 0) return;
  LocalBasis basis(map, x, length);
  for (int k = 0; k < most_vectors; ++k) {
    basis.extend();
    const std::vector<double> y = basis.exponential(time);
    if (std::abs(y.back()) > tolerance * length_of(y)) continue;
    x = zeros_like(x);
    basis.add_to(x, length, y);
    return;
  }
  for (int half = 0; half < 2; ++half) evolve_locally(map, time / 2, tolerance, x);
}

double solve_locally(const LocalMap& map, double shift, const Matrices& b, double tolerance,
                     double gain, Matrices& x) {
  constexpr int most_vectors = 150;
  Matrices residual = b;
  add_multiple(-shift, x, residual);
  map(x, residual);
  const double length = norm(residual);
  if (!(length > tolerance)) return 0;
  LocalBasis basis(map, residual, length);
  LeastSquares best(length);  // Of r + (A − shift)Vy.
  for (int k = 0; k < most_vectors; ++k) {
    best.add_column(basis.extend(shift));
    if (best.residual() <= std::max(tolerance, length / gain)) break;
  }
  const std::vector<double> y = best.solution();
  basis.add_to(x, 1, y);
  return length_of(y);
}

}  // namespace misca::linalg::tensor
