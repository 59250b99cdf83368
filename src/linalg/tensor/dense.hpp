#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <tuple>
#include <vector>

// The small dense matrices of which a tensor train is made. Any dimension may be 0.
namespace misca::linalg::tensor {

struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> values;  ///< By rows.

  Matrix() = default;
  Matrix(int height, int width)
      : rows(height), columns(width), values(static_cast<std::size_t>(height) * width) {}

  double* row(int i) { return values.data() + static_cast<std::size_t>(i) * columns; }
  const double* row(int i) const { return values.data() + static_cast<std::size_t>(i) * columns; }
  auto fields() { return std::tie(rows, columns, values); }
};

/// A matrix for each sector of a bond.
using Matrices = std::vector<Matrix>;

/// Numbers that are read as a matrix, by rows, or as its transpose.
struct View {
  const double* values;
  int rows;
  int columns;
  bool transposed = false;  ///< If so, they are stored by columns.

  View(const double* numbers, int height, int width)
      : values(numbers), rows(height), columns(width) {}
  View(const Matrix& matrix) : View(matrix.values.data(), matrix.rows, matrix.columns) {}

  double operator()(std::size_t i, std::size_t j) const {
    return transposed ? values[j * rows + i] : values[i * columns + j];
  }
};

inline View transpose(View view) {
  std::swap(view.rows, view.columns);
  view.transposed = !view.transposed;
  return view;
}

/// c ← ab, or c + ab.
void multiply(View a, View b, double* c, bool add = false);
Matrix operator*(View a, View b);

/// Copies `part` into `whole`, with its first element at (row, column).
void place(View part, Matrix& whole, int row, int column);

/// The columns of all, which have as many rows.
Matrix side_by_side(std::initializer_list<const Matrix*> parts);

void scale(std::span<double> values, double factor);
int columns_of(const Matrices& matrices);
double norm(const Matrices& matrices);
Matrices zeros_like(const Matrices& matrices);
void add_multiple(double factor, const Matrices& x, Matrices& y);

/// Orthonormal columns whose span holds those of `matrix`: as many as its smaller dimension.
Matrix orthonormal_columns(const Matrix& matrix);

/// The left singular vectors, as rows, and the singular values, both from the largest down.
struct Axes {
  Matrix vectors;
  std::vector<double> values;
};

/// Values under `resolution` times the largest may be wrong. There are none if LAPACK fails.
Axes principal_axes(const Matrix& matrix, double resolution);

/// Runs work(0) … work(count − 1), on OpenMP's threads if so many operations make that pay.
void for_each_sector(std::size_t count, double operations,
                     const std::function<void(std::size_t)>& work);

}  // namespace misca::linalg::tensor
