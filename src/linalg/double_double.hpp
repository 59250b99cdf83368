#pragma once

#include <cmath>

namespace misca::linalg {

/// A real of about 32 digits, held as the sum of two doubles (Dekker 1971). The error of a sum is
/// relative to its terms. It needs a compiler that neither reorders nor fuses operations.
struct DoubleDouble {
  static constexpr double epsilon = 0x1p-104;

  double high = 0;
  double low = 0;

  DoubleDouble() = default;
  DoubleDouble(double value) : high(value) {}
  /// Where |large| ≥ |small|.
  DoubleDouble(double large, double small) : high(large + small), low(small - (high - large)) {}

  explicit operator double() const { return high; }

  friend DoubleDouble operator-(DoubleDouble a) { return {-a.high, -a.low}; }
  friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const double sum = a.high + b.high;
    const double from_b = sum - a.high;
    return {sum, (a.high - (sum - from_b)) + (b.high - from_b) + (a.low + b.low)};
  }
  friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const double product = a.high * b.high;
    return {product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high)};
  }
  friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
    const double quotient = a.high / b.high;
    return {quotient, (a - b * quotient).high / b.high};
  }
  DoubleDouble& operator+=(DoubleDouble other) { return *this = *this + other; }
  DoubleDouble& operator-=(DoubleDouble other) { return *this = *this - other; }
  DoubleDouble& operator/=(DoubleDouble other) { return *this = *this / other; }

  friend DoubleDouble sqrt(DoubleDouble a) {
    if (a.high == 0) return {};
    const double root = std::sqrt(a.high);
    return {root, (a - DoubleDouble(root) * root).high / (2 * root)};
  }
  friend DoubleDouble hypot(DoubleDouble a, DoubleDouble b) { return sqrt(a * a + b * b); }
};

}  // namespace misca::linalg
