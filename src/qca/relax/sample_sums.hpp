#pragma once

#include <cmath>
#include <cstdint>

#include "qca/relax/relax.hpp"

namespace misca::qca::relax {

/// Exact sums over the runs of a whole number and of its square.
struct SampleSums {
  __uint128_t values = 0;
  __uint128_t squares = 0;

  void add(std::uint64_t value) { merge({value, static_cast<__uint128_t>(value) * value}); }
  void merge(const SampleSums& other) {
    values += other.values;
    squares += other.squares;
  }

  Estimate mean(std::uint64_t runs) const {
    const auto count = static_cast<double>(runs);
    const auto spread = static_cast<double>(runs * squares - values * values);
    return {static_cast<double>(values) / count, std::sqrt(spread / (count - 1)) / count};
  }
};

}  // namespace misca::qca::relax
