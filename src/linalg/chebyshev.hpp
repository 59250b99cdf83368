#pragma once

#include <cstddef>
#include <vector>

// The exponential of an operator A as a Chebyshev series. It takes little more than one product for
// each radian, or √z of them for a decay by e^{−z}, and unlike a Krylov method no
// orthogonalisation.
//
//     e^{zA} = Σ (2 − δₖ₀) Jₖ(z) Pₖ,   Pₖ₊₁ = 2APₖ + Pₖ₋₁,   best if the spectrum is near [−i, i];
//     e^{zA} = Σ (2 − δₖ₀) Iₖ(z) Pₖ,   Pₖ₊₁ = 2APₖ − Pₖ₋₁,   best if it is near [−1, 1].
//
// P₀ = 1 and P₁ = A. Both hold for any A. A spectrum far from the interval, or an A far from
// normal, only makes the Pₖ grow.
namespace misca::linalg {

struct ChebyshevSeries {
  enum class Axis { imaginary, real };

  /// Term k: older ← scale·A·newer + keep·older, then sum ← sum + weight·older, and then the two
  /// vectors change places. At first newer is the operand x, and sum is weights[0]·x.
  struct Step {
    std::size_t k;
    double scale;
    double keep;
    double weight;
  };

  /// Of e^{zA} on the imaginary axis, and of e^{z(A − 1)} on the real one. The weights go on until
  /// they are far below any tolerance.
  ChebyshevSeries(double z, Axis on_axis);

  /// Drops the terms after the last with |weight|·e^{growth·k} above `negligible`.
  void truncate(double negligible, double growth = 0);

  /// Makes it the series of e^{zA} − 1 on the imaginary axis, without losing digits as z → 0.
  void subtract_identity();

  /// Calls `take` with each step, until it returns false.
  template <class Take>
  void run(const Take& take) const {
    const double sign = axis == Axis::imaginary ? 1 : -1;
    for (std::size_t k = 1; k < weights.size(); ++k) {
      if (!take(Step{k, k == 1 ? 1.0 : 2.0, k == 1 ? 0 : sign, weights[k]})) return;
    }
  }

  Axis axis;
  std::vector<double> weights;
};

}  // namespace misca::linalg
