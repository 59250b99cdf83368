#include "qca/methods/liouvillian/generator.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <complex>

#include "hpc/random.hpp"
#include "qca/methods/liouvillian/propagator.hpp"

namespace misca::qca::liouvillian {
namespace {

/// Elements on a few diagonals, which make stripes, and scattered ones, which do not.
Lindbladian random_equation(std::uint32_t order) {
  hpc::RandomStream random(7, order);
  Lindbladian equation;
  for (const std::uint32_t shift : {1U, 5U, order / 2, 0U}) {
    Jump& jump = equation.jumps.emplace_back(Jump{random.uniform(), {}});
    for (std::uint32_t from = 0; from < order; ++from) {
      if (random.uniform() < 0.5)
        jump.map.push_back({from, (from + shift) % order, random.uniform()});
      const std::uint32_t to = shift == 0 ? random.below(order) : (from + shift) % order;
      const double amplitude = random.uniform() - 0.5;
      const bool rotates = random.uniform() < 0.5;
      SparseOperator& part = rotates ? equation.rotation : equation.energy;
      part.push_back({from, to, amplitude});
      part.push_back({to, from, rotates ? -amplitude : amplitude});
    }
  }
  equation.fastest_decay = 2;
  return equation;
}

std::vector<double> random_elements(std::size_t count) {
  hpc::RandomStream random(3, count);
  std::vector<double> x(count);
  for (double& element : x) element = random.uniform() - 0.5;
  return x;
}

/// The master equation as it is written, on the complex matrix that X stands for.
std::vector<double> literal_product(const Lindbladian& equation, const std::vector<double>& x,
                                    std::size_t n) {
  using Complex = std::complex<double>;
  const auto rho = [&](std::size_t a, std::size_t b) {
    return Complex(x[a * n + b] + x[b * n + a], x[a * n + b] - x[b * n + a]) / 2.0;
  };
  std::vector<Complex> change(n * n);
  const auto add_both_sides = [&](std::size_t to, std::size_t from, Complex left, Complex right) {
    for (std::size_t k = 0; k < n; ++k) {
      change[to * n + k] += left * rho(from, k);
      change[k * n + from] += right * rho(k, to);
    }
  };
  for (const auto& [from, to, k] : equation.rotation) add_both_sides(to, from, k, -k);
  for (const auto& [from, to, b] : equation.energy) add_both_sides(to, from, {0, -b}, {0, b});
  for (const auto& [rate, map] : equation.jumps) {
    for (const Transition& left : map) {
      const double loss = -rate * left.amplitude * left.amplitude / 2;
      add_both_sides(left.from, left.from, loss, loss);
      for (const Transition& right : map) {
        change[left.to * n + right.to] +=
            rate * left.amplitude * right.amplitude * rho(left.from, right.from);
      }
    }
  }
  std::vector<double> y(n * n);
  for (std::size_t k = 0; k < y.size(); ++k) y[k] = change[k].real() + change[k].imag();
  return y;
}

std::vector<double> product_on(const hpc::Team& team, const Lindbladian& equation,
                               const std::vector<double>& x, std::size_t order, int threads) {
  const Layout layout(team, order);
  std::vector<double> y(layout.size(), std::nan(""));
  Generator(layout, equation, threads).apply(std::span(x).subspan(layout.offset(), y.size()), y);
  return layout.gather(y);
}

// 2 leaves a rank without rows, and 700 takes several rounds of exchange and uses threads.
TEST(GeneratorOnRanks, IsTheMasterEquation) {
  for (const std::uint32_t order : {2, 7, 8, 37, 700}) {
    const Lindbladian equation = random_equation(order);
    const std::vector<double> x = random_elements(order * order);
    const std::vector<double> expected = literal_product(equation, x, order);
    const std::vector<double> y = product_on(hpc::Team::world(), equation, x, order, 2);
    double worst = 0;
    for (std::size_t k = 0; k < y.size(); ++k)
      worst = std::max(std::abs(y[k] - expected[k]), worst);
    EXPECT_LT(worst, 1e-14) << order;
    EXPECT_EQ(y, product_on({}, equation, x, order, 1)) << order;
  }
}

TEST(Generator, TakesMoreJumpsThanItHasLayers) {
  constexpr std::uint32_t order = 100;
  Lindbladian equation;
  for (std::uint32_t shift = 0; shift < 70; ++shift) {
    Jump& jump = equation.jumps.emplace_back(Jump{0.01 * (1 + shift), {}});
    for (std::uint32_t to = 0; to + shift < order; ++to) jump.map.push_back({to + shift, to, 0.5});
  }
  ASSERT_EQ(ColumnMaps(equation.jumps, order).layer_count, ColumnMaps::most_layers);
  const std::vector<double> x = random_elements(order * order);
  EXPECT_THAT(product_on({}, equation, x, order, 1),
              testing::Pointwise(testing::DoubleNear(1e-14), literal_product(equation, x, order)));
}

TEST(Generator, GivesTheSameBitsAtEveryVectorWidth) {
  const Lindbladian equation = random_equation(53);
  const std::vector<double> x = random_elements(53 * 53);
  const std::vector<double> widest = product_on({}, equation, x, 53, 1);
  const std::int64_t supported = hwy::SupportedTargets();
  for (std::int64_t left = supported; left != 0; left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left);
    EXPECT_EQ(product_on({}, equation, x, 53, 1), widest) << hwy::TargetName(left & -left);
  }
  hwy::SetSupportedTargetsForTest(0);
}

std::vector<double> evolved(const Lindbladian& equation, std::size_t order, double time) {
  const Layout layout(hpc::Team::world(), order);
  std::vector<double> state = layout.projector(0);
  Workspace workspace;
  Propagator(layout, equation, 1).advance(state, time, workspace, [] {});
  return layout.gather(state);
}

TEST(LiouvillianPropagatorOnRanks, FollowsDecayAndRabiOscillation) {
  const Lindbladian decay{.jumps = {{0.3, {{0, 1}}}}, .fastest_decay = 0.3};
  const Lindbladian rabi{.rotation = {{0, 1, -1}, {1, 0, 1}}};
  for (const double time : {0.0, 1e-200, 1e-3, 1.0, 40.0, 3e3}) {
    EXPECT_NEAR(evolved(decay, 2, time)[0], std::exp(-0.3 * time), 1e-14) << time;
    EXPECT_NEAR(evolved(rabi, 2, time)[0], std::pow(std::cos(time), 2), 1e-12) << time;
  }
}

TEST(LiouvillianPropagatorOnRanks, StaysRightWhenTheDecayRatesAreMisjudged) {
  const Lindbladian decay{.jumps = {{5, {{0, 1}}}, {0.1, {{1, 2}}}}, .fastest_decay = 0.01};
  EXPECT_NEAR(evolved(decay, 3, 20)[4], 5 / 4.9 * std::exp(-2), 1e-12);
}

}  // namespace
}  // namespace misca::qca::liouvillian
