#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace misca::rydberg {

using Complex = std::complex<double>;

/// A dense complex matrix by columns, as BLAS takes it.
struct Matrix {
  Matrix() = default;
  Matrix(std::size_t height, std::size_t width)
      : rows(height), columns(width), values(height * width) {}
  static Matrix identity(std::size_t size);

  Complex& operator()(std::size_t row, std::size_t column) { return values[column * rows + row]; }
  const Complex& operator()(std::size_t row, std::size_t column) const {
    return values[column * rows + row];
  }

  Matrix& operator*=(double factor);
  Matrix& operator+=(const Matrix& other);
  Matrix conjugate() const;
  Matrix adjoint() const;

  /// A bound on the largest column sum of magnitudes, within √2.
  double norm() const;

  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<Complex> values;
};

/// c += a·b for arrays by columns, where a is rows × inner and b is inner × columns.
void add_product(std::size_t rows, std::size_t inner, std::size_t columns, const Complex* a,
                 const Complex* b, Complex* c);

Matrix operator*(const Matrix& a, const Matrix& b);

/// The least k ≥ 0 with size/2ᵏ ≤ 1.
int halvings_of(double size);

/// exp(generator·time), by a Taylor series and squaring. It needs no eigenvectors, of which a
/// critically damped atom (φ = Γ/2) has too few.
Matrix exponential(Matrix generator, double time);

}  // namespace misca::rydberg
