#pragma once

#include <functional>
#include <vector>

#include "qca/rivals/system.hpp"

namespace misca::qca::rivals {

/// The difference of the two lowest eigenvalues of H − Δ·C.
struct GapPoint {
  double delta = 0;
  double gap = 0;
  double slope = 0;  ///< d gap/dΔ.
};

/// The absolute error of a gap, and of the least of a scan.
inline constexpr double gap_accuracy = 1e-7;

/// The memory of gap_of, in wave functions.
inline constexpr double gap_states = 12;

/// By SLEPc. The system must have a vertex. Collective; throws Unconverged.
GapPoint gap_of(const System& system, double delta);

/// The gap on a grid between the two detunings, and wherever a search for the minima between its
/// points looked. By rising Δ.
std::vector<GapPoint> scan_gap(const std::function<GapPoint(double)>& gap_at, double from,
                               double to);

}  // namespace misca::qca::rivals
