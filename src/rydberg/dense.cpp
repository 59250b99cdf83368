#include "rydberg/dense.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

namespace misca::rydberg {

Matrix Matrix::identity(std::size_t size) {
  Matrix one(size, size);
  for (std::size_t i = 0; i < size; ++i) one(i, i) = 1;
  return one;
}

Matrix& Matrix::operator*=(double factor) {
  for (Complex& value : values) value *= factor;
  return *this;
}

Matrix& Matrix::operator+=(const Matrix& other) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += other.values[i];
  return *this;
}

Matrix Matrix::conjugate() const {
  Matrix result = *this;
  for (Complex& value : result.values) value = std::conj(value);
  return result;
}

Matrix Matrix::adjoint() const {
  Matrix result(columns, rows);
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t i = 0; i < rows; ++i) result(j, i) = std::conj((*this)(i, j));
  }
  return result;
}

double Matrix::norm() const {
  double largest = 0;
  for (std::size_t j = 0; j < columns; ++j) {
    largest = std::max(largest, cblas_dzasum(rows, &(*this)(0, j), 1));
  }
  return largest;
}

void add_product(std::size_t rows, std::size_t inner, std::size_t columns, const Complex* a,
                 const Complex* b, Complex* c) {
  const Complex one = 1;
  if (columns == 1) {
    cblas_zgemv(CblasColMajor, CblasNoTrans, rows, inner, &one, a, rows, b, 1, &one, c, 1);
  } else {
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, &one, a, rows, b,
                inner, &one, c, rows);
  }
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix c(a.rows, b.columns);
  add_product(a.rows, a.columns, b.columns, a.values.data(), b.values.data(), c.values.data());
  return c;
}

int halvings_of(double size) { return size > 1 ? std::ceil(std::log2(size)) : 0; }

Matrix exponential(Matrix generator, double time) {
  const std::size_t size = generator.rows;
  if (size == 1) {
    generator(0, 0) = std::exp(generator(0, 0) * time);
    return generator;
  }
  // At a norm of 1/8 the first term left out, the tenth, is under 3·10⁻¹⁶.
  const int squarings = halvings_of(8 * generator.norm() * time);
  generator *= std::ldexp(time, -squarings);
  Matrix result = generator;
  for (int order = 9; order > 0; --order) {
    if (order < 9) result = generator * result;
    result *= 1.0 / order;
    for (std::size_t i = 0; i < size; ++i) result(i, i) += 1;
  }
  for (int i = 0; i < squarings; ++i) result = result * result;
  return result;
}

}  // namespace misca::rydberg
