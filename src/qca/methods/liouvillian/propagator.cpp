#include "qca/methods/liouvillian/propagator.hpp"

#include <fmt/core.h>
#include <slepcmfn.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/petsc_solvers.hpp"
#include "linalg/shell_matrix.hpp"
#include "linalg/vectors.hpp"
#include "misca/errors.hpp"
#include "qca/policy.hpp"

// Let the spectrum of 𝓛 + a lie in the rectangle with half-sides a (real) and b (imaginary). The
// series is that of A = (𝓛 + a)/d along the longer side d. A poor rectangle only makes its terms
// grow, and that is watched.
namespace misca::qca::liouvillian {
namespace {

using Axis = linalg::ChebyshevSeries::Axis;

constexpr double series_tolerance = 1e-15;
constexpr double most_cancellation = 1e3;
constexpr double largest_bessel_argument = 2000;
constexpr double largest_growth_exponent = 8;     // of the terms, for an eigenvalue in a corner
constexpr double largest_damping_exponent = 100;  // that weights on the imaginary axis can undo
constexpr double harmless_cancellation = 100;

}  // namespace

// A symmetric matrix is mirrored after each product, which between ranks costs all that it saves.
Propagator::Propagator(const Layout& layout, const Lindbladian& equation, int threads, Shape shape)
    : generator_(layout, equation, threads),
      threads_(threads),
      shape_(shape == Shape::symmetric && layout.team().size() > 1 ? Shape::general : shape),
      uses_slepc_(linalg::petsc_option("-mfn_type").has_value()) {
  const double a = centre();
  const double b = generator_.fastest_rotation();
  axis_ = b > a ? Axis::imaginary : Axis::real;
  scale_ = std::max(a, b);
  step_limit_ = largest_bessel_argument / std::max(a, b);
  if (b > a) step_limit_ = std::min(step_limit_, largest_damping_exponent / a);
  longest_step_ = std::min(step_limit_, largest_growth_exponent / std::sqrt(std::min(a, b) * b));
}

void Propagator::make_room(Workspace& workspace) const {
  for (std::vector<double>& room : workspace) {
    if (room.size() != generator_.layout().size()) room = generator_.layout().zeros();
  }
}

void Propagator::advance(std::span<double> state, double& remains, Workspace& workspace,
                         const std::function<void()>& pause) {
  make_room(workspace);
  if (scale_ == 0) remains = 0;
  while (remains > 0) {
    const double step = remains / std::max(1.0, std::ceil(remains / longest_step_));
    if (try_step(state, step, workspace, pause)) remains -= step;
  }
}

bool Propagator::try_step(std::span<double> state, double time, Workspace& workspace,
                          const std::function<void()>& pause, Watch* watch) {
  const Layout& layout = generator_.layout();
  make_room(workspace);
  if (uses_slepc_) {
    solve_with_slepc(state, time, workspace[0], pause);
    if (watch != nullptr)
      watch->diagonals.assign(watch->delays.size(), layout.diagonal(workspace[0]));
  } else if (const auto sum = sum_series(state, time, series_tolerance, workspace, pause, watch)) {
    error_ +=
        policy::rounding_per_product * (static_cast<double>(sum->terms) + 10 * sum->cancellation);
    // The cancellation grows at most exponentially with the step.
    const double room =
        std::log(harmless_cancellation) / std::log(std::max(sum->cancellation, 4.0));
    longest_step_ = std::min(step_limit_, std::max(longest_step_, room * time));
  } else {
    if (time * scale_ < 1e-3) throw Unconverged("the series for the time evolution diverges");
    step_limit_ = 0.7 * time;
    longest_step_ = time / 2;
    return false;
  }
  std::ranges::copy(workspace[0], state.begin());
  return true;
}

linalg::ChebyshevSeries Propagator::series_for(double time) const {
  linalg::ChebyshevSeries series(scale_ * time, axis_);
  const double damping = std::exp(((axis_ == Axis::real ? scale_ : 0) - centre()) * time);
  for (double& weight : series.weights) weight *= damping;
  return series;
}

std::optional<Propagator::Sum> Propagator::sum_series(std::span<const double> state, double time,
                                                      double tolerance, Workspace& workspace,
                                                      const std::function<void()>& pause,
                                                      Watch* watch) {
  const Layout& layout = generator_.layout();
  const hpc::Team& team = layout.team();
  const double a = centre();
  const double d = scale_;
  const linalg::ChebyshevSeries series = series_for(time);
  const std::vector<double>& weights = series.weights;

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
  if (squared_norm == 0) return Sum{0, 1};
  if (shape_ == Shape::triangular) layout.clear_above_diagonal(previous);

  std::vector<std::vector<double>> diagonals;  // Of each term, on this rank's rows.
  const auto keep_diagonal = [&] {
    if (watch == nullptr || watch->delays.empty()) return;
    std::vector<double>& diagonal = diagonals.emplace_back();
    for (std::size_t row = layout.rows().begin; row < layout.rows().end; ++row)
      diagonal.push_back(current[layout.index(row, row)]);
  };
  keep_diagonal();
  double cancellation = 0;
  std::size_t terms = 0;
  series.run([&](linalg::ChebyshevSeries::Step step) {
    pause();
    const Update update{step.scale / d, a, step.keep, sum, step.weight, shape_};
    const double growth =
        std::sqrt(team.sum(generator_.apply(current, previous, update)) / squared_norm);
    current.swap(previous);
    keep_diagonal();
    cancellation += std::abs(step.weight) * growth;
    if (!(cancellation < most_cancellation) || step.k + 2 == weights.size()) return false;
    // Before the terms have grown, small weights say nothing.
    if (step.k < std::sqrt(a * a + (axis_ == Axis::real ? -d : d) * d) * time) return true;
    const double next_weights = std::abs(weights[step.k + 1]) + std::abs(weights[step.k + 2]);
    if (next_weights * std::max(1.0, growth) < tolerance) terms = step.k;
    return terms == 0;
  });
  if (terms == 0) return std::nullopt;
  if (shape_ == Shape::symmetric) layout.mirror_lower_triangle(sum, threads_);

  for (std::size_t j = 0; !diagonals.empty() && j < watch->delays.size(); ++j) {
    const std::vector<double> earlier = series_for(watch->delays[j]).weights;
    std::vector<double> part(layout.rows().size());
    for (std::size_t k = 0; k < std::min(diagonals.size(), earlier.size()); ++k)
      linalg::add_multiple(earlier[k], diagonals[k], part);
    watch->diagonals.push_back(layout.map().gather(part));
  }
  return Sum{terms, cancellation};
}

// The series converges in ellipses with foci at ±scale. Where the rectangle is nearly a square, the
// best of them has its foci well inside.
Propagator::Polynomial Propagator::polynomial_for(double time, double tolerance,
                                                  std::span<const double> sample,
                                                  Workspace& workspace,
                                                  const std::function<void()>& pause) {
  make_room(workspace);
  const double widest = scale_;
  std::optional<Polynomial> best;
  for (int power = 1 + static_cast<int>(time / step_limit_); !best; power += 1 + power / 2) {
    if (time / power * widest < 1e-3)
      throw Unconverged("the series for the time evolution diverges");
    for (const double share : {1.0, 0.75, 0.5}) {
      scale_ = share * widest;
      std::optional<Polynomial> other =
          try_polynomial(time, power, tolerance, sample, workspace, pause);
      if (other && (!best || other->factor.weights.size() < best->factor.weights.size()))
        best = std::move(other);
    }
  }
  scale_ = widest;
  return *best;
}

std::optional<Propagator::Polynomial> Propagator::try_polynomial(
    double time, int power, double tolerance, std::span<const double> sample, Workspace& workspace,
    const std::function<void()>& pause) {
  const std::optional<Sum> sum =
      sum_series(sample, time / power, tolerance, workspace, pause, nullptr);
  if (!sum || sum->cancellation > harmless_cancellation) return std::nullopt;
  linalg::ChebyshevSeries series = series_for(time / power);
  // The same recurrence for the number 0 in place of 𝓛, which a random sample hardly shows.
  double older = 0;
  double newer = 1;
  double total = series.weights[0];
  std::size_t terms = 0;
  series.run([&](linalg::ChebyshevSeries::Step step) {
    older = std::exchange(newer, step.scale / scale_ * centre() * newer + step.keep * older);
    total += step.weight * newer;
    if (step.k >= sum->terms && std::abs(total - 1) < 10 * tolerance) terms = step.k;
    return terms == 0;
  });
  if (terms == 0) return std::nullopt;
  series.weights.resize(terms + 1);
  for (double& weight : series.weights) weight /= total;
  return Polynomial{std::move(series), scale_, power};
}

void Propagator::apply(const Polynomial& polynomial, std::span<double> state, Workspace& workspace,
                       const std::function<void()>& pause) {
  make_room(workspace);
  for (int done = 0; done < polynomial.power; ++done) {
    std::ranges::copy(state, workspace[0].begin());
    for (double& element : state) element *= polynomial.factor.weights[0];
    polynomial.factor.run([&](linalg::ChebyshevSeries::Step step) {
      pause();
      generator_.apply(workspace[0], workspace[1],
                       {step.scale / polynomial.scale, centre(), step.keep, state, step.weight});
      workspace[0].swap(workspace[1]);
      return true;
    });
  }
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
  double tolerance = 0;
  MISCA_PETSC(MFNGetTolerances(solver, &tolerance, nullptr));
  error_ += 10 * std::max(tolerance, 1e-14);
  MFNConvergedReason reason = MFN_CONVERGED_ITERATING;
  MISCA_PETSC(MFNGetConvergedReason(solver, &reason));
  if (reason <= 0) {
    throw Unconverged(
        fmt::format("SLEPc's time evolution ended with {}", MFNConvergedReasons[reason]));
  }
}

}  // namespace misca::qca::liouvillian
