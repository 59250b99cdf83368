#include "qca/rivals/gap.hpp"

#include <slepceps.h>

#include <algorithm>
#include <cmath>

#include "base/hash.hpp"
#include "linalg/shell_matrix.hpp"
#include "misca/errors.hpp"

namespace misca::qca::rivals {
namespace {

constexpr int gap_grid_intervals = 24;
constexpr PetscInt lanczos_vectors = 16;

/// Turns `vector` from a start into the lowest eigenvector of a symmetric map, and returns the
/// eigenvalue.
double lowest_eigenvalue(const Hamiltonian& hamiltonian, const linalg::LinearMap& map,
                         std::vector<double>& vector) {
  const hpc::Team& team = hamiltonian.context().team;
  const linalg::ShellMatrix matrix(team, hamiltonian.rows(), map);
  const linalg::Vector view = matrix.view(vector);
  Vec start = view;
  hpc::Owned<EPS, EPSDestroy> solver;
  MISCA_PETSC(EPSCreate(team.comm(), solver.out()));
  MISCA_PETSC(EPSSetOperators(solver, matrix, nullptr));
  MISCA_PETSC(EPSSetProblemType(solver, EPS_HEP));
  const auto size = static_cast<PetscInt>(hamiltonian.basis().size());
  MISCA_PETSC(EPSSetDimensions(solver, 1, std::min(size, lanczos_vectors), PETSC_DEFAULT));
  MISCA_PETSC(EPSSetConvergenceTest(solver, EPS_CONV_ABS));
  MISCA_PETSC(EPSSetTolerances(solver, gap_accuracy / 4, 5000));
  MISCA_PETSC(EPSSetInitialSpace(solver, 1, &start));
  MISCA_PETSC(EPSSetFromOptions(solver));
  MISCA_PETSC(EPSSetWhichEigenpairs(solver, EPS_SMALLEST_REAL));
  matrix.check(EPSSolve(solver), "EPSSolve");
  PetscInt converged = 0;
  MISCA_PETSC(EPSGetConverged(solver, &converged));
  if (converged < 1) throw Unconverged("an eigenvalue of the sweep did not converge");
  double value = 0;
  MISCA_PETSC(EPSGetEigenpair(solver, 0, &value, nullptr, view, nullptr));
  return value;
}

// One Krylov space would take two levels that nearly touch for one. So the second has a solve of
// its own, in which the ground state is lifted out of the way.
GapPoint component_gap(const Hamiltonian& hamiltonian, double delta) {
  std::vector<double> ground(hamiltonian.rows());
  std::vector<double> excited(hamiltonian.rows());
  for (std::size_t row = 0; row < hamiltonian.rows(); ++row) {
    // The signs of the ground state follow the parity of the sets (Perron–Frobenius). The start of
    // the other must have no symmetry.
    const SetIndex set = hamiltonian.set(row);
    ground[row] = hamiltonian.basis().size_of(set) % 2 == 0 ? 1 : -1;
    excited[row] = 0x1p-64 * static_cast<double>(base::hash_of(set)) - 0.5;
  }
  double lift = 0;
  const linalg::LinearMap map = [&](std::span<const double> x, std::span<double> y) {
    const auto add_overlap = [&](std::size_t row, auto& sums) { sums[0] += ground[row] * x[row]; };
    const double lifted = lift > 0 ? lift * hamiltonian.sum_rows<1>(add_overlap)[0] : 0;
    hamiltonian.multiply<0>(x, [&](std::size_t row, double driven, auto&) {
      y[row] = driven - delta * hamiltonian.cost(row) * x[row] + lifted * ground[row];
    });
  };
  const double lowest = lowest_eigenvalue(hamiltonian, map, ground);
  lift = 2 * hamiltonian.drive_bound() + std::abs(delta) * hamiltonian.highest_cost() + 1;
  const double second = lowest_eigenvalue(hamiltonian, map, excited);
  // Hellmann–Feynman.
  const auto slope = hamiltonian.sum_rows<1>([&](std::size_t row, auto& sums) {
    sums[0] += hamiltonian.cost(row) * (ground[row] * ground[row] - excited[row] * excited[row]);
  });
  return {delta, std::max(0.0, second - lowest), slope[0]};
}

/// Looks between two points if their values and slopes prove a minimum there. The tangents cross at
/// the tip of a narrow avoided crossing, and halfway on a parabola.
void refine_gap(const std::function<GapPoint(double)>& gap_at, GapPoint left, GapPoint right,
                std::vector<GapPoint>& points) {
  const double width = right.delta - left.delta;
  const bool falls = left.slope * width < -gap_accuracy / 2;
  const bool rises = right.slope * width > gap_accuracy / 2;
  const bool dips = (falls && (right.slope > 0 || right.gap > left.gap)) ||
                    (rises && (left.slope < 0 || left.gap > right.gap));
  if (!dips || std::min(left.gap, right.gap) < gap_accuracy) return;
  double share = 0.5;
  if (left.slope < 0 && right.slope > 0) {
    share = (right.slope * width - (right.gap - left.gap)) / ((right.slope - left.slope) * width);
    const double lowest_possible = left.gap + share * width * left.slope;
    if (std::abs(std::min(left.gap, right.gap) - lowest_possible) < gap_accuracy / 2) return;
  }
  const GapPoint middle = gap_at(left.delta + std::clamp(share, 0.05, 0.95) * width);
  points.push_back(middle);
  refine_gap(gap_at, left, middle, points);
  refine_gap(gap_at, middle, right, points);
}

}  // namespace

GapPoint gap_of(const System& system, double delta) {
  GapPoint least{.gap = INFINITY};
  for (const Component& component : system.components) {
    const GapPoint own = component_gap(component.hamiltonian, delta);
    if (own.gap < least.gap) least = own;
  }
  return least;
}

std::vector<GapPoint> scan_gap(const std::function<GapPoint(double)>& gap_at, double from,
                               double to) {
  const auto [low, high] = std::minmax(from, to);
  std::vector<GapPoint> points{gap_at(low)};
  if (low == high) return points;
  for (int i = 1; i <= gap_grid_intervals; ++i)
    points.push_back(gap_at(std::lerp(low, high, 1.0 * i / gap_grid_intervals)));
  for (int i = 0; i < gap_grid_intervals; ++i) refine_gap(gap_at, points[i], points[i + 1], points);
  std::ranges::sort(points, {}, &GapPoint::delta);
  return points;
}

}  // namespace misca::qca::rivals
