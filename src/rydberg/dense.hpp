#pragma once

#include <Eigen/Core>
#include <complex>

namespace misca::rydberg {

using Complex = std::complex<double>;
using Matrix = Eigen::MatrixXcd;
using MatrixRef = Eigen::Ref<Matrix>;
using ConstMatrixRef = Eigen::Ref<const Matrix>;

/// sum += a·b by the BLAS, which picks its kernels at run time. Eigen's own are those of the
/// baseline processor, and took 5 to 7 times as long from 13 rows on.
void add_product(const ConstMatrixRef& a, const ConstMatrixRef& b, MatrixRef sum);
Matrix product(const ConstMatrixRef& a, const ConstMatrixRef& b);

/// A bound on the largest column sum of magnitudes, within √2.
double norm_bound(const Matrix& matrix);

/// The least k ≥ 0 with size/2ᵏ ≤ 1.
int halvings_of(double size);

/// exp(generator·time), by a Taylor series and squaring. It needs no eigenvectors, of which a
/// critically damped atom (φ = Γ/2) has too few. Eigen's exp() took 2 to 5 times as long, for its
/// products, and other rounding would change which trajectories a seed gives.
Matrix exponential(Matrix generator, double time);

}  // namespace misca::rydberg
