#include "linalg/least_squares.hpp"

#include <limits>

#include "linalg/double_double.hpp"

namespace misca::linalg {

template <class Real>
void BasicLeastSquares<Real>::Rotation::apply(Real& upper, Real& lower) const {
  const Real rotated = cosine * upper + sine * lower;
  lower = cosine * lower - sine * upper;
  upper = rotated;
}

template <class Real>
void BasicLeastSquares<Real>::add_column(std::span<const Real> column) {
  const std::size_t k = triangle_.size();
  std::vector<Real>& rotated = triangle_.emplace_back(column.begin(), column.end());
  for (std::size_t i = 0; i < k; ++i) rotations_[i].apply(rotated[i], rotated[i + 1]);
  using std::hypot;
  const Real length = hypot(rotated[k], rotated[k + 1]);
  rotations_.push_back(static_cast<double>(length) > 0
                           ? Rotation{rotated[k] / length, rotated[k + 1] / length}
                           : Rotation{0, 1});
  rotated[k] = length;
  right_side_.push_back(0);
  rotations_[k].apply(right_side_[k], right_side_[k + 1]);

  std::vector<Real> unit(k + 1);
  unit[k] = 1;
  for (const Real element : solve(unit))
    inverse_norm_squared_ += static_cast<double>(element * element);
  if (std::isnan(inverse_norm_squared_)) {
    inverse_norm_squared_ = std::numeric_limits<double>::infinity();
  }
}

template <class Real>
std::vector<Real> BasicLeastSquares<Real>::solution() const {
  return solve({right_side_.begin(), right_side_.end() - 1});
}

template <class Real>
std::vector<Real> BasicLeastSquares<Real>::solve(std::vector<Real> right_side) const {
  for (std::size_t j = right_side.size(); j-- > 0;) {
    right_side[j] /= triangle_[j][j];
    for (std::size_t i = 0; i < j; ++i) right_side[i] -= triangle_[j][i] * right_side[j];
  }
  return right_side;
}

template class BasicLeastSquares<double>;
template class BasicLeastSquares<DoubleDouble>;

}  // namespace misca::linalg
