#include "linalg/least_squares.hpp"

#include <limits>

namespace misca::linalg {

void LeastSquares::Rotation::apply(double& upper, double& lower) const {
  const double rotated = cosine * upper + sine * lower;
  lower = cosine * lower - sine * upper;
  upper = rotated;
}

void LeastSquares::add_column(std::span<const double> column) {
  const std::size_t k = triangle_.size();
  std::vector<double>& rotated = triangle_.emplace_back(column.begin(), column.end());
  for (std::size_t i = 0; i < k; ++i) rotations_[i].apply(rotated[i], rotated[i + 1]);
  const double length = std::hypot(rotated[k], rotated[k + 1]);
  rotations_.push_back(length > 0 ? Rotation{rotated[k] / length, rotated[k + 1] / length}
                                  : Rotation{0, 1});
  rotated[k] = length;
  right_side_.push_back(0);
  rotations_[k].apply(right_side_[k], right_side_[k + 1]);

  std::vector<double> unit(k + 1);
  unit[k] = 1;
  for (const double element : solve(unit)) inverse_norm_squared_ += element * element;
  if (std::isnan(inverse_norm_squared_)) {
    inverse_norm_squared_ = std::numeric_limits<double>::infinity();
  }
}

std::vector<double> LeastSquares::solution() const {
  return solve({right_side_.begin(), right_side_.end() - 1});
}

std::vector<double> LeastSquares::solve(std::vector<double> right_side) const {
  for (std::size_t j = right_side.size(); j-- > 0;) {
    right_side[j] /= triangle_[j][j];
    for (std::size_t i = 0; i < j; ++i) right_side[i] -= triangle_[j][i] * right_side[j];
  }
  return right_side;
}

}  // namespace misca::linalg
