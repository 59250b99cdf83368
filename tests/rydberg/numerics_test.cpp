#include <gtest/gtest.h>

#include <cmath>

#include "hpc/context.hpp"
#include "rydberg/dense.hpp"
#include "rydberg/minimise.hpp"

namespace misca::rydberg {
namespace {

TEST(Exponential, NeedsNoEigenvectors) {
  const Complex rate(-0.3, 40);
  const Matrix jordan{{rate, 1}, {0, rate}};
  const Matrix exact = std::exp(5.0 * rate) * Matrix{{1, 5}, {0, 1}};
  EXPECT_LT(norm_bound(exponential(jordan, 5) - exact), 1e-11);
}

TEST(MinimiseRough, LeavesALocalOptimumOnlyWithoutAStep) {
  const auto two_wells = [](std::span<const double> at) {
    return std::min(std::abs(at[0] - 0.2) + 0.1, std::abs(at[0] - 0.8)) + 1 - at[1];
  };
  std::vector<double> point{0.1, 0.5};
  EXPECT_NEAR(minimise_rough(two_wells, point, 0.05, 300), 0.1, 1e-3);
  EXPECT_NEAR(minimise_rough(two_wells, point, std::nullopt, 1000), 0, 1e-3);
  EXPECT_NEAR(point[0], 0.8, 1e-3);
  EXPECT_LE(point[1], 1);
}

TEST(MinimiseRough, PassesOnAnInterruptionAtOnce) {
  for (const std::optional<double> step : {std::optional(0.1), std::optional<double>()}) {
    int calls = 0;
    const auto interrupted = [&](std::span<const double> at) {
      if (++calls == 5) throw hpc::Interrupted();
      return at[0];
    };
    std::vector<double> point{0.5, 0.5};
    EXPECT_THROW(minimise_rough(interrupted, point, step, 100), hpc::Interrupted);
    EXPECT_EQ(calls, 5);
  }
}

}  // namespace
}  // namespace misca::rydberg
