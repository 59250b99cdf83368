#include "linalg/precise.hpp"

#include <algorithm>
#include <utility>

namespace misca::linalg {
namespace {

/// The time of one Taylor series times the norm. Its terms grow to e⁴ at most.
constexpr double longest_precise_step = 4;

}  // namespace

DoubleDouble dot(std::span<const DoubleDouble> x, std::span<const DoubleDouble> y) {
  DoubleDouble sum;
  for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

void add_multiple(DoubleDouble weight, std::span<const DoubleDouble> x, std::span<DoubleDouble> y) {
  if (weight.high == 0) return;
  for (std::size_t i = 0; i < x.size(); ++i) y[i] += weight * x[i];
}

PreciseVector multiply(const SparseMatrix& matrix, const PreciseVector& x) {
  PreciseVector y(matrix.order());
  for (std::size_t row = 0; row < y.size(); ++row) {
    DoubleDouble sum;
    matrix.each_in_row(row, [&](std::uint32_t column, double value) {
      if (x[column].high != 0) sum += x[column] * value;
    });
    y[row] = sum;
  }
  return y;
}

PreciseExponential::PreciseExponential(SparseMatrix generator, double time)
    : generator_(std::move(generator)) {
  const double norm = generator_.radius_bound(1);
  steps_ = static_cast<std::size_t>(std::ceil(time * norm / longest_precise_step));
  step_ = time / static_cast<double>(std::max<std::size_t>(steps_, 1));
}

void PreciseExponential::apply(PreciseVector& x) const {
  const auto largest = [](const PreciseVector& values) {
    double size = 0;
    for (const DoubleDouble value : values) size = std::max(size, std::abs(value.high));
    return size;
  };
  const double negligible = DoubleDouble::epsilon * largest(x);
  for (std::size_t step = 0; step < steps_; ++step) {
    PreciseVector term = x;
    for (int order = 1; largest(term) > negligible; ++order) {
      term = multiply(generator_, term);
      const DoubleDouble factor = DoubleDouble(step_) / order;
      for (std::size_t i = 0; i < x.size(); ++i) x[i] += term[i] = term[i] * factor;
    }
  }
}

double PreciseExponential::rounding() const {
  return 16 * DoubleDouble::epsilon * static_cast<double>(steps_ + 1);
}

}  // namespace misca::linalg
