#pragma once

#include <array>

namespace misca::qca::rivals {

/// The coefficients of the Hamiltonian Ω·H − Δ·C.
struct Controls {
  double omega = 0;
  double delta = 0;
};

/// The adiabatic sweep. Ω rises from 0 to 1, Δ moves, and Ω falls, each linearly and in turn.
/// Times are in units of 1/Ω at its top. A laboratory's Rabi frequency is 2Ω.
struct Sweep {
  double t = 7.54;
  double delta_start = -6.5;
  double delta_end = 5.5;
  double ramp = 1.0 / 6;  ///< The share of t that the rise takes, and the fall. Up to ½.

  /// The shares of t at which the three pieces begin and end, and the controls there.
  std::array<double, 4> corners() const { return {0, ramp, 1 - ramp, 1}; }
  std::array<Controls, 4> corner_controls() const {
    return {{{0, delta_start}, {1, delta_start}, {1, delta_end}, {0, delta_end}}};
  }

  /// The piece that goes on from this share of t. A piece may have no length.
  int piece_after(double share) const { return share < ramp ? 0 : share < 1 - ramp ? 1 : 2; }

  Controls controls(int piece, double share) const {
    const double length = corners()[piece + 1] - corners()[piece];
    const double done = length > 0 ? (share - corners()[piece]) / length : 1;
    const Controls from = corner_controls()[piece];
    const Controls to = corner_controls()[piece + 1];
    return {from.omega + done * (to.omega - from.omega),
            from.delta + done * (to.delta - from.delta)};
  }
};

}  // namespace misca::qca::rivals
