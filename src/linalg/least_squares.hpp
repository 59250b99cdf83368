#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace misca::linalg {

/// The y that minimises ‖βe₁ + Hy‖ for a Hessenberg matrix H of k + 1 rows and k columns, which
/// grows by columns. Givens rotations keep it in triangular form R, as in GMRES.
template <class Real>
class BasicLeastSquares {
 public:
  explicit BasicLeastSquares(Real beta) : right_side_{-beta} {}

  void add_column(std::span<const Real> column);

  double residual() const { return std::abs(static_cast<double>(right_side_.back())); }
  std::vector<Real> solution() const;

  /// The Frobenius norm of R⁻¹, which is at least 1/σ for the least singular value σ of H.
  double inverse_norm() const { return std::sqrt(inverse_norm_squared_); }

 private:
  struct Rotation {
    Real cosine, sine;
    void apply(Real& upper, Real& lower) const;
  };

  std::vector<Real> solve(std::vector<Real> right_side) const;

  std::vector<std::vector<Real>> triangle_;  ///< R by columns.
  std::vector<Rotation> rotations_;
  std::vector<Real> right_side_;
  double inverse_norm_squared_ = 0;
};

using LeastSquares = BasicLeastSquares<double>;

}  // namespace misca::linalg
