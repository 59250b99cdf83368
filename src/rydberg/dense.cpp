#include "rydberg/dense.hpp"

#include <cblas.h>

#include <cmath>

namespace misca::rydberg {

void add_product(const ConstMatrixRef& a, const ConstMatrixRef& b, MatrixRef sum) {
  const Complex one = 1;
  if (b.cols() == 1) {
    cblas_zgemv(CblasColMajor, CblasNoTrans, a.rows(), a.cols(), &one, a.data(), a.outerStride(),
                b.data(), 1, &one, sum.data(), 1);
  } else {
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, a.rows(), b.cols(), a.cols(), &one,
                a.data(), a.outerStride(), b.data(), b.outerStride(), &one, sum.data(),
                sum.outerStride());
  }
}

Matrix product(const ConstMatrixRef& a, const ConstMatrixRef& b) {
  Matrix result = Matrix::Zero(a.rows(), b.cols());
  add_product(a, b, result);
  return result;
}

double norm_bound(const Matrix& matrix) {
  return (matrix.real().cwiseAbs() + matrix.imag().cwiseAbs()).colwise().sum().maxCoeff();
}

int halvings_of(double size) { return size > 1 ? std::ceil(std::log2(size)) : 0; }

Matrix exponential(Matrix generator, double time) {
  if (generator.size() == 1) {
    generator(0, 0) = std::exp(generator(0, 0) * time);
    return generator;
  }
  // At a norm of 1/8 the first term left out, the tenth, is under 3·10⁻¹⁶.
  const int squarings = halvings_of(8 * norm_bound(generator) * time);
  generator *= std::ldexp(time, -squarings);
  Matrix result = generator;
  for (int order = 9; order > 0; --order) {
    if (order < 9) result = product(generator, result);
    result = result * (1.0 / order);
    result.diagonal().array() += 1;
  }
  for (int i = 0; i < squarings; ++i) result = product(result, result);
  return result;
}

}  // namespace misca::rydberg
