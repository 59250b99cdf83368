#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "qca/curve/linear_cycle.hpp"

namespace misca::qca {

/// Several cycles as one. Modes that oscillate as they decay lie all around the unit circle, and a
/// Krylov space needs a vector for nearly each. A power of T draws them together at 0.
class StridedCycle : public LinearCycle {
 public:
  StridedCycle(LinearCycle& cycle, std::uint64_t stride) : cycle_(cycle), stride_(stride) {}

  std::uint64_t dimension() const override { return cycle_.dimension(); }
  double bytes() const override { return cycle_.bytes(); }
  double rounding() const override { return static_cast<double>(stride_) * cycle_.rounding(); }
  double trace_gain() const override { return cycle_.trace_gain(); }
  std::vector<double> start() override { return cycle_.start(); }
  std::vector<double> probe(std::span<const double> state) override { return cycle_.probe(state); }

  std::vector<double> change(std::span<const double> state) override {
    std::vector<double> total = cycle_.change(state);
    for (std::uint64_t done = 1; done < stride_; ++done) {
      total = sum(cycle_.change(sum(total, state)), total);
    }
    return total;
  }

  /// The readings after 0, 1, … stride − 1 cycles, one after another.
  std::vector<double> observe(std::span<const double> state) override {
    std::vector<double> all = cycle_.observe(state);
    std::vector<double> later;
    for (std::uint64_t done = 1; done < stride_; ++done) {
      state = later = sum(cycle_.change(state), state);
      const std::vector<double> readings = cycle_.observe(state);
      all.insert(all.end(), readings.begin(), readings.end());
    }
    return all;
  }

 private:
  static std::vector<double> sum(std::vector<double> one, std::span<const double> other) {
    std::ranges::transform(one, other, one.begin(), std::plus());
    return one;
  }

  LinearCycle& cycle_;
  std::uint64_t stride_;
};

}  // namespace misca::qca
