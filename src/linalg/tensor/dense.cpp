#include "linalg/tensor/dense.hpp"

#include <cblas.h>
#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "hpc/threads.hpp"

// LAPACK stores by columns, so it sees the transpose of each matrix. Fortran passes the lengths of
// strings last.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dgelqf_(const int*, const int*, double*, const int*, double*, double*, const int*, int*);
void dgeqrf_(const int*, const int*, double*, const int*, double*, double*, const int*, int*);
void dorglq_(const int*, const int*, const int*, double*, const int*, const double*, double*,
             const int*, int*);
void dsyevd_(const char*, const char*, const int*, double*, const int*, double*, double*,
             const int*, int*, const int*, int*, std::size_t, std::size_t);
void dgesvd_(const char*, const char*, const int*, const int*, double*, const int*, double*,
             double*, const int*, double*, const int*, double*, const int*, int*, std::size_t,
             std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace misca::linalg::tensor {
namespace {

constexpr int lapack_block = 40;

/// From the eigenvectors of MMᵀ, which is quick but loses half of the digits.
Axes axes_from_gram(const Matrix& matrix) {
  const int n = matrix.rows;
  Matrix gram = matrix * transpose(matrix);
  const int reals = 1 + lapack_block * n + 2 * n * n;
  const int integers = 3 + 5 * n;
  std::vector<double> squares(n), work(reals);
  std::vector<int> integer_work(integers);
  int failed = 0;
  dsyevd_("V", "L", &n, gram.row(0), &n, squares.data(), work.data(), &reals, integer_work.data(),
          &integers, &failed, 1, 1);
  if (failed != 0) return {};
  Axes axes{Matrix(std::min(n, matrix.columns), n), {}};
  for (int k = 0; k < axes.vectors.rows; ++k) {
    std::copy_n(gram.row(n - 1 - k), n, axes.vectors.row(k));
    axes.values.push_back(std::sqrt(std::max(squares[n - 1 - k], 0.0)));
  }
  return axes;
}

Axes axes_from_svd(const Matrix& matrix) {
  Matrix turned(matrix.columns, matrix.rows);
  const int n = matrix.rows;
  const int size = lapack_block * (n + matrix.columns) + 2 * n * n;
  std::vector<double> work(size);
  int failed = 0;
  if (matrix.columns > n) {  // M = LQ, and L has the same axes.
    turned = Matrix(n, n);
    Matrix factors = matrix;
    std::vector<double> reflectors(n);
    dgeqrf_(&matrix.columns, &n, factors.row(0), &matrix.columns, reflectors.data(), work.data(),
            &size, &failed);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j <= i; ++j) turned.row(j)[i] = factors.row(i)[j];
    }
  } else {
    place(transpose(matrix), turned, 0, 0);
  }
  std::vector<double> values(turned.rows);
  dgesvd_("O", "N", &n, &turned.rows, turned.row(0), &n, values.data(), nullptr, &n, nullptr, &n,
          work.data(), &size, &failed, 1, 1);
  if (failed != 0) return {};
  return {std::move(turned), std::move(values)};
}

}  // namespace

void multiply(View a, View b, double* c, bool add) {
  const int m = a.rows, n = b.columns, k = a.columns;
  if (1.0 * m * n * k > 64) {
    cblas_dgemm(CblasRowMajor, a.transposed ? CblasTrans : CblasNoTrans,
                b.transposed ? CblasTrans : CblasNoTrans, m, n, k, 1, a.values,
                a.transposed ? m : k, b.values, b.transposed ? k : n, add ? 1 : 0, c, n);
    return;
  }
  for (int i = 0; i < m; ++i) {  // A call would cost more than the work.
    for (int j = 0; j < n; ++j, ++c) {
      double sum = add ? *c : 0;
      for (int l = 0; l < k; ++l) sum += a(i, l) * b(l, j);
      *c = sum;
    }
  }
}

Matrix operator*(View a, View b) {
  Matrix c(a.rows, b.columns);
  multiply(a, b, c.row(0));
  return c;
}

void place(View part, Matrix& whole, int row, int column) {
  for (int i = 0; i < part.rows; ++i) {
    for (int j = 0; j < part.columns; ++j) whole.row(row + i)[column + j] = part(i, j);
  }
}

Matrix side_by_side(std::initializer_list<const Matrix*> parts) {
  int columns = 0;
  for (const Matrix* part : parts) columns += part->columns;
  Matrix whole((*parts.begin())->rows, columns);
  columns = 0;
  for (const Matrix* part : parts) {
    place(*part, whole, 0, columns);
    columns += part->columns;
  }
  return whole;
}

void scale(std::span<double> values, double factor) {
  for (double& value : values) value *= factor;
}

int columns_of(const Matrices& matrices) {
  int columns = 0;
  for (const Matrix& matrix : matrices) columns += matrix.columns;
  return columns;
}

double norm(const Matrices& matrices) {
  double sum = 0;
  for (const Matrix& matrix : matrices) {
    for (const double value : matrix.values) sum += value * value;
  }
  return std::sqrt(sum);
}

Matrices zeros_like(const Matrices& matrices) {
  Matrices zeros;
  for (const Matrix& matrix : matrices) zeros.emplace_back(matrix.rows, matrix.columns);
  return zeros;
}

void add_multiple(double factor, const Matrices& x, Matrices& y) {
  for (std::size_t s = 0; s < x.size(); ++s) {
    for (std::size_t i = 0; i < x[s].values.size(); ++i) y[s].values[i] += factor * x[s].values[i];
  }
}

Matrix orthonormal_columns(const Matrix& matrix) {
  const int rank = std::min(matrix.rows, matrix.columns);
  Matrix q(matrix.rows, rank);
  if (rank == 0) return q;
  for (int i = 0; i < q.rows; ++i) std::copy_n(matrix.row(i), rank, q.row(i));
  const int size = lapack_block * rank;
  std::vector<double> reflectors(rank), work(size);
  int failed = 0;
  dgelqf_(&rank, &q.rows, q.row(0), &rank, reflectors.data(), work.data(), &size, &failed);
  dorglq_(&rank, &q.rows, &rank, q.row(0), &rank, reflectors.data(), work.data(), &size, &failed);
  return q;
}

Axes principal_axes(const Matrix& matrix, double resolution) {
  if (matrix.values.empty()) return {Matrix(0, matrix.rows), {}};
  const bool gram_serves = resolution >= 1e-7 && matrix.rows <= 3 * matrix.columns;
  return gram_serves ? axes_from_gram(matrix) : axes_from_svd(matrix);
}

void for_each_sector(std::size_t count, double operations,
                     const std::function<void(std::size_t)>& work) {
  const bool shared = operations > 3e6 && count > 1 && omp_in_parallel() == 0;
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&](int /*thread*/) {
    for (std::size_t i = next++; i < count; i = next++) work(i);
  };
  if (!shared || omp_get_max_threads() == 1) return take_turns(0);
  hpc::on_threads(omp_get_max_threads(), take_turns);
}

}  // namespace misca::linalg::tensor
