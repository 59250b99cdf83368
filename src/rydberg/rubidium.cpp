#include "rydberg/rubidium.hpp"

#include <array>
#include <cmath>
#include <utility>

namespace misca::rydberg {
namespace {

/// n* = n minus the quantum defect of the S series.
double effective_level(int level) { return level - 3.1312; }

}  // namespace

// C6/n*¹¹ varies slowly, so a polynomial through five levels of Pulser's table gives the rest.
double c6_of(int level) {
  constexpr std::array<std::pair<int, double>, 5> anchors{
      {{50, 15.298e3}, {60, 137.78e3}, {70, 862.65e3}, {80, 4161.4e3}, {100, 56171e3}}};
  double c6 = 0;
  for (const auto& [anchor, value] : anchors) {
    double term = value * std::pow(effective_level(level) / effective_level(anchor), 11);
    for (const auto& other : anchors) {
      if (other.first != anchor) term *= 1.0 * (level - other.first) / (anchor - other.first);
    }
    c6 += term;
  }
  return c6;
}

// The spontaneous rate falls as n*⁻³ and the black-body rate as T/n*². They are set so that 60S
// lives 241.79 µs in the cold (pairinteraction), and 70S 147 µs at 300 K (ARC).
double lifetime_of(int level, double kelvin) {
  const auto spontaneous = [](int n) {
    return std::pow(effective_level(60) / effective_level(n), 3) / 241.79;
  };
  const double black_body = (1 / 147.0 - spontaneous(70)) * kelvin / 300;
  return 1 / (spontaneous(level) +
              black_body * std::pow(effective_level(70) / effective_level(level), 2));
}

}  // namespace misca::rydberg
