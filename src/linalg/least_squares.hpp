#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace misca::linalg {

/// The y that minimises ‖βe₁ + Hy‖ for a Hessenberg matrix H of k + 1 rows and k columns, which
/// grows by columns. Givens rotations keep it in triangular form R, as in GMRES.
class LeastSquares {
 public:
  explicit LeastSquares(double beta) : right_side_{-beta} {}

  void add_column(std::span<const double> column);

  double residual() const { return std::abs(right_side_.back()); }
  std::vector<double> solution() const;

  /// The Frobenius norm of R⁻¹, which is at least 1/σ for the least singular value σ of H.
  double inverse_norm() const { return std::sqrt(inverse_norm_squared_); }

 private:
  struct Rotation {
    double cosine, sine;
    void apply(double& upper, double& lower) const;
  };

  std::vector<double> solve(std::vector<double> right_side) const;

  std::vector<std::vector<double>> triangle_;  ///< R by columns.
  std::vector<Rotation> rotations_;
  std::vector<double> right_side_;
  double inverse_norm_squared_ = 0;
};

}  // namespace misca::linalg
