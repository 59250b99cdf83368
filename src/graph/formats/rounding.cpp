#include "graph/formats/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace misca::graph::formats {

Rounding::Rounding(std::span<const Position> positions) {
  constexpr int single_digits = 7;  // Single precision holds 7 digits, and prints up to 9.
  int decimals = 0;
  bool single = true;
  for (const Position& position : positions) {
    for (const double coordinate : position) {
      const double size = std::abs(coordinate);
      if (size == 0 || !(size < 1e30)) continue;
      largest_ = std::max(largest_, size);
      single = single && static_cast<float>(size) == size;
      // 13 digits, as d.dddddddddddde±NN, hide what a change of the unit has added.
      const std::string text = fmt::format("{:.12e}", size);
      const int digits = std::max<int>(text.find_last_not_of("0.", 13), 1);
      digits_ = std::max(digits_, digits);
      decimals = std::max(decimals, digits - 1 - std::stoi(text.substr(15)));
    }
  }
  if (single || digits_ <= single_digits + 2) digits_ = std::min(digits_, single_digits);
  last_decimal_ = std::pow(10.0, -decimals);
}

double Rounding::step_at(double coordinate) const {
  const double leading = std::floor(std::log10(std::abs(coordinate) + 1e-300));
  return std::max(last_decimal_, std::pow(10.0, leading + 1 - digits_));
}

double Rounding::error(const Position& a, const Position& b) const {
  double sum = 0;
  for (std::size_t axis = 0; axis < 3; ++axis)
    sum += std::abs(a[axis] - b[axis]) * (step_at(a[axis]) + step_at(b[axis])) / 2;
  return sum / std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

}  // namespace misca::graph::formats
