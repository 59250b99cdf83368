#include "qca/methods/liouvillian/propagator.hpp"

#include <fmt/core.h>
#include <slepcmfn.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "misca/errors.hpp"
#include "qca/methods/liouvillian/shell_matrix.hpp"

// Let the spectrum of 𝓛 + a lie in the rectangle with half-sides a (real) and b (imaginary), and
// let d be the longer of the two. Then
//
//     e^{𝓛t} = e^{−at} Σ (2 − δₖ₀) cₖ(dt) Pₖ,    Pₖ₊₁ = 2 (𝓛 + a)/d · Pₖ ∓ Pₖ₋₁,
//
// with the Bessel functions cₖ = Iₖ and the upper sign if d = a, and else cₖ = Jₖ. The series holds
// for any matrix. A poor rectangle, or an 𝓛 far from normal, only makes the Pₖ grow, and that is
// watched.
namespace misca::qca::liouvillian {
namespace {

constexpr double series_tolerance = 1e-15;
constexpr double most_cancellation = 1e3;  // Σ‖terms‖ / ‖state‖, which multiplies rounding errors
constexpr double largest_bessel_argument = 2000;
constexpr double largest_growth_exponent = 8;  // of the terms, for an eigenvalue in a corner

/// (2 − δₖ₀) Jₖ(z), or (2 − δₖ₀) e^{−z} Iₖ(z), until they are far below any tolerance. The ratios
/// of neighbours follow a recurrence that is stable downwards, and a sum rule fixes the scale.
std::vector<double> bessel_weights(double z, bool oscillating) {
  std::vector<double> weights(static_cast<std::size_t>(z + 15 * std::sqrt(z)) + 60);
  double ratio = 0;
  for (std::size_t k = weights.size() - 1; k > 0; --k) {
    weights[k] = ratio = z / (2 * k + (oscillating ? -z : z) * ratio);
  }
  weights[0] = 2;
  std::partial_sum(weights.begin(), weights.end(), weights.begin(), std::multiplies());
  weights[0] = 1;
  double total = 0;
  for (std::size_t k = 0; k < weights.size(); k += oscillating ? 2 : 1) total += weights[k];
  for (double& weight : weights) weight /= total;
  return weights;
}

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
  const bool oscillating = d > a;
  std::vector<double> weights = bessel_weights(d * time, oscillating);
  if (oscillating) {
    for (double& weight : weights) weight *= std::exp(-a * time);
  }

  auto& [sum, current, previous] = workspace;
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
  for (std::size_t k = 1; k + 2 < weights.size(); ++k) {
    pause();
    const double sign = oscillating ? 1 : -1;
    const Update update{(k == 1 ? 1 : 2) / d, a, k == 1 ? 0 : sign, sum, weights[k], triangular_};
    const double growth =
        std::sqrt(team.sum(generator_.apply(current, previous, update)) / squared_norm);
    current.swap(previous);
    cancellation += std::abs(weights[k]) * growth;
    if (!(cancellation < most_cancellation)) return false;
    const double next_weights = std::abs(weights[k + 1]) + std::abs(weights[k + 2]);
    if (next_weights * std::max(1.0, growth) < series_tolerance) return true;
  }
  return false;
}

void Propagator::solve_with_slepc(std::span<double> state, double time, std::span<double> result,
                                  const std::function<void()>& pause) {
  const hpc::Team& team = generator_.layout().team();
  ShellMatrix matrix(team, state.size(), [&](auto x, auto y) {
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
