#pragma once

#include <span>

#include "graph/instance.hpp"

namespace misca::graph::formats {

/// How finely the coordinates of a file were rounded, as their digits show. Programs round to so
/// many decimals or to so many significant digits, and may drop zeros at the end, so the longest
/// number of each kind speaks for all.
class Rounding {
 public:
  explicit Rounding(std::span<const Position> positions);

  /// The unit of the last decimal that any coordinate has: 1 for whole numbers.
  double last_decimal() const { return last_decimal_; }

  /// How much rounding may have added to the distance of two different points, to first order.
  double error(const Position& a, const Position& b) const;

  /// A bound on that for any two.
  double largest_error() const { return 2 * step_at(largest_); }

 private:
  /// Between neighbouring values that the file could hold.
  double step_at(double coordinate) const;

  double last_decimal_ = 1;
  int digits_ = 1;
  double largest_ = 0;
};

}  // namespace misca::graph::formats
