#include "qca/methods/liouvillian/propagator.hpp"

#include <fmt/core.h>
#include <slepcmfn.h>

#include <algorithm>
#include <cmath>

#include "linalg/chebyshev.hpp"
#include "linalg/shell_matrix.hpp"
#include "misca/errors.hpp"

// Let the spectrum of 𝓛 + a lie in the rectangle with half-sides a (real) and b (imaginary). The
// series is that of A = (𝓛 + a)/d along the longer side d. A poor rectangle only makes its terms
// grow, and that is watched.
namespace misca::qca::liouvillian {
namespace {

constexpr double series_tolerance = 1e-15;
constexpr double most_cancellation = 1e3;  // Σ‖terms‖ / ‖state‖, which multiplies rounding errors
constexpr double largest_bessel_argument = 2000;
constexpr double largest_growth_exponent = 8;  // of the terms, for an eigenvalue in a corner

bool slepc_is_asked_for() {
  PetscBool given = PETSC_FALSE;
  if (PetscInitializeCalled)
    MISCA_PETSC(PetscOptionsHasName(nullptr, nullptr, "-mfn_type", &given));
  return given == PETSC_TRUE;
}

}  // namespace

Propagator::Propagator(const Layout& layout, const Lindbladian& equation, int threads,
                       bool triangular)
    : generator_(layout, equation, threads),
      triangular_(triangular),
      uses_slepc_(slepc_is_asked_for()) {
  const double a = generator_.fastest_decay() / 2;
  const double b = generator_.fastest_rotation();
  longest_step_ = std::min(largest_bessel_argument / std::max(a, b),
                           largest_growth_exponent / std::sqrt(std::min(a, b) * b));
}

void Propagator::advance(std::span<double> state, double& remains, Workspace& workspace,
                         const std::function<void()>& pause) {
  const double speed = std::max(generator_.fastest_decay(), generator_.fastest_rotation());
  if (speed == 0) remains = 0;
  for (std::vector<double>& room : workspace) {
    if (room.size() != state.size()) room = generator_.layout().zeros();
  }
  while (remains > 0) {
    const double step = remains / std::max(1.0, std::ceil(remains / longest_step_));
    if (uses_slepc_) {
      solve_with_slepc(state, step, workspace[0], pause);
    } else if (!sum_series(state, step, workspace, pause)) {
      if (step * speed < 1e-3) throw Unconverged("the series for the time evolution diverges");
      longest_step_ = step / 2;
      continue;
    }
    std::ranges::copy(workspace[0], state.begin());
    remains -= step;
  }
}

bool Propagator::sum_series(std::span<const double> state, double time, Workspace& workspace,
                            const std::function<void()>& pause) {
  const hpc::Team& team = generator_.layout().team();
  const double a = generator_.fastest_decay() / 2;
  const double d = std::max(a, generator_.fastest_rotation());
  using Series = linalg::ChebyshevSeries;
  Series series(d * time, d > a ? Series::Axis::imaginary : Series::Axis::real);
  std::vector<double>& weights = series.weights;
  if (d > a) {
    for (double& weight : weights) weight *= std::exp(-a * time);
  }

  std::vector<double>& sum = workspace[0];
  std::vector<double>& current = workspace[1];
  std::vector<double>& previous = workspace[2];
  double squared_norm = 0;
  for (std::size_t i = 0; i < state.size(); ++i) {
    current[i] = state[i];
    sum[i] = weights[0] * state[i];
    squared_norm += state[i] * state[i];
  }
  squared_norm = team.sum(squared_norm);
  if (squared_norm == 0) return true;
  if (triangular_) generator_.layout().clear_above_diagonal(previous);

  double cancellation = 0;
  bool converged = false;
  series.run([&](Series::Step step) {
    pause();
    const Update update{step.scale / d, a, step.keep, sum, step.weight, triangular_};
    const double growth =
        std::sqrt(team.sum(generator_.apply(current, previous, update)) / squared_norm);
    current.swap(previous);
    cancellation += std::abs(step.weight) * growth;
    if (!(cancellation < most_cancellation) || step.k + 2 == weights.size()) return false;
    const double next_weights = std::abs(weights[step.k + 1]) + std::abs(weights[step.k + 2]);
    converged = next_weights * std::max(1.0, growth) < series_tolerance;
    return !converged;
  });
  return converged;
}

void Propagator::solve_with_slepc(std::span<double> state, double time, std::span<double> result,
                                  const std::function<void()>& pause) {
  const hpc::Team& team = generator_.layout().team();
  linalg::ShellMatrix matrix(team, state.size(), [&](auto x, auto y) {
    pause();
    generator_.apply(x, y, {.scale = time});
  });
  matrix.set_norm(time * (generator_.fastest_decay() + generator_.fastest_rotation()));
  hpc::Owned<MFN, MFNDestroy> solver;
  FN function = nullptr;
  MISCA_PETSC(MFNCreate(team.comm(), solver.out()));
  MISCA_PETSC(MFNSetOperator(solver, matrix));
  MISCA_PETSC(MFNGetFN(solver, &function));
  MISCA_PETSC(FNSetType(function, FNEXP));
  MISCA_PETSC(MFNSetTolerances(solver, 1e-14, PETSC_DEFAULT));
  MISCA_PETSC(MFNSetFromOptions(solver));
  matrix.check(MFNSolve(solver, matrix.view(state), matrix.view(result)), "MFNSolve");
  MFNConvergedReason reason = MFN_CONVERGED_ITERATING;
  MISCA_PETSC(MFNGetConvergedReason(solver, &reason));
  if (reason <= 0) {
    throw Unconverged(
        fmt::format("SLEPc's time evolution ended with {}", MFNConvergedReasons[reason]));
  }
}

}  // namespace misca::qca::liouvillian
