#include "linalg/chebyshev.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>

namespace misca::linalg {
namespace {

using Axis = ChebyshevSeries::Axis;

std::complex<double> sum_at(const ChebyshevSeries& series, std::complex<double> a) {
  std::complex<double> older = 0;
  std::complex<double> newer = 1;
  std::complex<double> sum = series.weights[0];
  series.run([&](ChebyshevSeries::Step step) {
    older = step.scale * a * newer + step.keep * older;
    sum += step.weight * older;
    std::swap(older, newer);
    return true;
  });
  return sum;
}

TEST(Chebyshev, GivesTheExponentialOnBothAxes) {
  constexpr double zero_of_j0 = 2.404825557695773;
  for (const double z : {0.0, 1e-8, 0.3, zero_of_j0, 17.0, 400.0, 2000.0}) {
    for (const double x : {-1.0, -0.4, 0.0, 0.77, 1.0}) {
      ChebyshevSeries turning(z, Axis::imaginary);
      turning.truncate(1e-17);
      EXPECT_LT(std::abs(sum_at(turning, {0, x}) - std::polar(1.0, z * x)), 1e-15 * (5 + z));
      EXPECT_NEAR(sum_at({z, Axis::real}, x).real(), std::exp(z * (x - 1)), 1e-15 * (5 + z));
    }
  }
}

TEST(Chebyshev, KeepsTheDigitsOfASmallChange) {
  ChebyshevSeries series(1e-9, Axis::imaginary);
  series.subtract_identity();
  const std::complex<double> change = sum_at(series, {0, 0.5});
  EXPECT_NEAR(change.real() / -1.25e-19, 1, 1e-14);
  EXPECT_NEAR(change.imag() / 5e-10, 1, 1e-14);
}

}  // namespace
}  // namespace misca::linalg
