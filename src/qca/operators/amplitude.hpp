#pragma once

#include <array>
#include <complex>

#include "misca/graph.hpp"

namespace misca::qca {

/// |amplitude|². A real driver keeps the amplitudes real.
inline double probability_of(double amplitude) { return amplitude * amplitude; }
inline double probability_of(std::complex<double> amplitude) {
  return probability_of(amplitude.real()) + probability_of(amplitude.imag());
}

/// iⁿ, which undoes the gauge of Drive. An n that wrapped around below 0 is as good.
inline std::complex<double> power_of_i(Vertex n) {
  constexpr std::array<std::complex<double>, 4> powers{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  return powers[n % 4];
}

}  // namespace misca::qca
